import { native } from "./load.js";
import * as rows from "./rows.js";
import type { Area, Pair } from "./rows.js";

/** An anchor and what its label needs. */
export interface Point {
  readonly anchor: Pair;
  /** Its label's width and height. With no area, the point is only an obstacle. */
  readonly labelSize: Pair;
  /** Of labels that do not all fit, those with a higher one are shown. By default, 0. */
  readonly priority?: number;
  /** The side to take if it is free, from -1 to 1 on each axis. The usual one is [1, -1], the upper right. */
  readonly preferred?: Pair;
  /** The centre of a label that must stay where it is. */
  readonly pinned?: Pair;
}

/** Where one point's label goes; if it is not shown, where it would have liked to be. */
export interface PointLabel extends Area {
  /** For a label that stands apart, where the line from its anchor meets it. */
  readonly leader: Pair | undefined;
  /** Whether there was room for it. */
  readonly shown: boolean;
}

export type PointMethod = "solve" | "greedy" | "anneal" | "prl" | "rl";

export interface PointsOptions {
  /** By default "solve", the best. */
  method?: PointMethod;
  /** The content of a `policy.safetensors` that was trained on points; by default, the shipped one. */
  policy?: Uint8Array;
  /** Areas that no label may cover, such as a legend. */
  obstacles?: readonly Area[];
  /** A label touches its anchor with a corner (4), also with an edge's middle (8, the default), or anywhere. */
  positions?: 4 | 8 | "slide";
  /** The longest leader, in label heights; with 0 there are none. */
  reach?: number;
  /** The radius of the markers, which no label may cover. */
  radius?: number;
  /** The gap between a label and its own marker. */
  offset?: number;
  /** The space that is kept free on each side of a label. */
  padding?: number;
}

function optional(name: string, pair?: Pair): number[] {
  return pair === undefined ? [NaN, NaN] : rows.pair(name, pair).map((value) => rows.finite(name, value));
}

function pointRow(point: Point): number[] {
  return [
    ...rows.pair("anchor", point.anchor),
    ...rows.size("labelSize", point.labelSize),
    rows.priority(point.priority),
    ...optional("preferred", point.preferred),
    ...optional("pinned", point.pinned),
  ];
}

/** Places still labels in a frame of `size`, in the order of `points`. Lengths are pixels, with y down. */
export function placePoints(size: Pair, points: readonly Point[], options: PointsOptions = {}): PointLabel[] {
  const { method, policy, obstacles = [], positions, ...config } = options;
  const placed = new rows.Reader(
    native().place_points(
      rows.text("method", method ?? ""),
      rows.policyBytes(policy),
      rows.settings({ ...config, positions: positions?.toString() }),
      ...rows.pair("size", size),
      rows.pack("points", points, 9, pointRow),
      rows.packObstacles(obstacles),
    ),
  );
  return points.map(() => {
    const area = placed.area();
    const leader = placed.pair();
    return { ...area, leader: Number.isNaN(leader[0]) ? undefined : leader, shown: placed.number() === 1 };
  });
}
