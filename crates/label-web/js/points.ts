import { native } from "./load.js";
import type { Points } from "./native.js";
import * as rows from "./rows.js";
import type { Area, Pair } from "./rows.js";
import { addShapes, packPolygon, type Polygon, type Shapes } from "./shapes.js";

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
  /** The centre at which its label stays if that is free. */
  readonly start?: Pair;
  /** The area that it names, for its label to lie in. Such an anchor has no dot. */
  readonly area?: Polygon;
}

/** Where one point's label goes; if it is not shown, where it would have liked to be. */
export interface PointLabel extends Area {
  /** For a label that stands apart, where the line from its anchor meets it. */
  readonly leader: Pair | undefined;
  /** Whether there was room for it, or it was pinned or forced. */
  readonly shown: boolean;
  /** Whether it is shown though it is not free, as `showAll` asks. */
  readonly forced: boolean;
  /** With a `zoom`, the magnification from which it shows, if it ever does. The rest is as at 1. */
  readonly minZoom?: number;
}

export type PointMethod = "solve" | "greedy" | "anneal" | "prl" | "rl";

export interface PointsOptions extends Shapes {
  /** By default "solve", the best. */
  method?: PointMethod;
  /** The content of a `policy.safetensors` that was trained on points; by default, the shipped one. */
  policy?: Uint8Array;
  /** The one axis along which labels move from their starts, or else from their preferred sides. */
  onlyMove?: "x" | "y";
  /** Whether no label may cover any dot. Otherwise it may cover those of a lower priority, which then get no label. */
  keepDotsClear?: boolean;
  /** Whether a label with no free position is shown at its least bad one, and marked as `forced`. */
  showAll?: boolean;
  /** The greatest magnification of a map that zooms. At z, a label keeps its size and its offset from z times its anchor. */
  zoom?: number;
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

function optional(name: string, pair?: Pair): Pair {
  return pair === undefined ? [NaN, NaN] : rows.finitePair(name, pair);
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

function axis(name?: "x" | "y"): number | undefined {
  if (name === undefined) return undefined;
  return name === "x" ? 0 : name === "y" ? 1 : rows.refuse("onlyMove", name, '"x" or "y"');
}

function place(chart: Points, points: readonly Point[], options: PointsOptions): Float64Array {
  const { obstacles, lines, circles, polygons, ...others } = options;
  const { method, policy, onlyMove, keepDotsClear, showAll, zoom, positions, ...config } = others;
  addShapes(chart, { obstacles, lines, circles, polygons });
  rows.each("points", points, ({ area, start }, index) => {
    if (area !== undefined) chart.set_area(index, packPolygon("area", area));
    if (start !== undefined) chart.set_start(index, ...rows.finitePair("start", start));
  });
  chart.set_wishes(axis(onlyMove), rows.flag("keepDotsClear", keepDotsClear), rows.flag("showAll", showAll));
  if (zoom !== undefined) chart.set_zoom(rows.finite("zoom", zoom));
  const settings = rows.settings({ ...config, positions: positions?.toString() });
  return chart.place(rows.text("method", method ?? ""), rows.policyBytes(policy), settings);
}

function readLabel(placed: rows.Reader): PointLabel {
  const area = placed.area();
  const leader = placed.pair();
  const shown = placed.number() === 1;
  const forced = placed.number() === 1;
  const minZoom = placed.number();
  const label = { ...area, leader: Number.isNaN(leader[0]) ? undefined : leader, shown, forced };
  return Number.isNaN(minZoom) ? label : { ...label, minZoom };
}

/** Places still labels in a frame of `size`, in the order of `points`. Lengths are pixels, with y down. */
export function placePoints(size: Pair, points: readonly Point[], options: PointsOptions = {}): PointLabel[] {
  const chart = new (native().Points)(...rows.pair("size", size), rows.pack("points", points, 9, pointRow));
  try {
    const placed = new rows.Reader(place(chart, points, options));
    return points.map(() => readLabel(placed));
  } finally {
    chart.free();
  }
}
