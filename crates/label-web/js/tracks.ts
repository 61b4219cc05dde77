import { native } from "./load.js";
import type { Tracks } from "./native.js";
import { Placer, type PlacerOptions } from "./placer.js";
import * as rows from "./rows.js";
import type { Area, Pair } from "./rows.js";

/** A box to label, in one frame. */
export interface Box extends Area {
  /** A whole number that recognises it from frame to frame. */
  readonly id: number;
  /** Its label's width and height. */
  readonly labelSize: Pair;
  /** When there is no room, the label with the lower one fades out. By default, 0. */
  readonly priority?: number;
}

/** Where one box's label goes. */
export interface BoxLabel extends Area {
  readonly id: number;
  /** Where the line from its centre meets its box. */
  readonly leader: Pair;
  /** From 0 to 1, as it fades. */
  readonly opacity: number;
}

/** Where a label stands by its box. "top_left" is above it, flush with its left edge; "left" is beside it. */
export type Side = `${"top" | "bottom"}${"" | "_left" | "_right"}` | "left" | "right" | "centre";

export interface TracksOptions extends PlacerOptions {
  /** Seconds for which the label of a box that has gone is remembered. */
  memory?: number;
}

function boxRow(box: Box): number[] {
  return [rows.id(box.id), ...rows.area(box), ...rows.size("labelSize", box.labelSize), rows.priority(box.priority)];
}

/** Places the labels of boxes on a screen, one frame at a time. Lengths are pixels, with y down. */
export class TrackPlacer extends Placer<Tracks> {
  constructor({ method, policy, ...config }: TracksOptions = {}) {
    super(new (native().Tracks)(rows.text("method", method ?? ""), rows.policyBytes(policy), rows.settings(config)));
  }

  /** The labels, in the order of `boxes`, of a frame of `size` that comes `dt` seconds after the last. */
  place(size: Pair, dt: number, boxes: readonly Box[]): BoxLabel[] {
    const packed = rows.pack("boxes", boxes, 8, boxRow);
    const placed = new rows.Reader(this.handle.place(...rows.pair("size", size), rows.number("dt", dt), packed));
    return boxes.map(({ id }) => ({ id, ...placed.area(), leader: placed.pair(), opacity: placed.number() }));
  }

  /** Says where a label stands while that place is free; at first, "top_left". */
  setPreferred(side: Side): void {
    this.handle.set_preferred(rows.text("side", side));
  }
}
