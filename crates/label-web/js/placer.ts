import { native } from "./load.js";
import { type Area, number, packObstacles, refuse } from "./rows.js";

/** How the labels of boxes, and tags, move. */
export type Method = "none" | "force" | "plan" | "rl" | "springs" | "saliency" | "search" | "guided";

/** The name of every `Method`. */
export function methods(): Method[] {
  return native().live_methods() as Method[];
}

/** Lengths are label heights, unless they say otherwise. */
export interface PlacerOptions {
  /** By default, the best. */
  method?: Method;
  /** The content of a `policy.safetensors` that was trained on tracks; by default, the shipped one. */
  policy?: Uint8Array;
  /** The greatest gap between a label and its object; 0 means touching. */
  reach?: number;
  /** The greatest speed of a label's offset on each axis, per second. */
  maxSpeed?: number;
  /** Its greatest acceleration. */
  maxAcceleration?: number;
  /** The distance to keep between labels' centres, in pixels. */
  leastDistance?: number;
  /** Whether a label fades out when there is no room for it. */
  fade?: boolean;
}

/** A larger number would wrap round in the native half. */
const MOST_SEARCHES = 2 ** 32 - 1;

interface Handle {
  method(): string;
  set_obstacles(obstacles: Float64Array): void;
  limit_searches(limit: number): void;
  freeze(frozen: boolean): void;
  hit(x: number, y: number): number | undefined;
  reset(): void;
  free(): void;
}

/** What the placers of tags and of boxes share. */
export abstract class Placer<H extends Handle> {
  #handle: H | undefined;

  protected constructor(handle: H) {
    this.#handle = handle;
  }

  protected get handle(): H {
    if (!this.#handle) throw new Error("this placer has been freed");
    return this.#handle;
  }

  /** Its method. */
  get method(): Method {
    return this.handle.method() as Method;
  }

  /** Keeps labels off these areas from now on, in place of those given before. */
  setObstacles(obstacles: readonly Area[]): void {
    this.handle.set_obstacles(packObstacles(obstacles));
  }

  /** Lets at most `limit` labels search in each frame, which bounds its time. Without one, there is no limit. */
  limitSearches(limit?: number): void {
    const isUsable = limit === undefined || (Number.isInteger(limit) && limit > 0);
    if (!isUsable) refuse("limit", limit, "a whole number above 0, or undefined");
    this.handle.limit_searches(Math.min(limit ?? 0, MOST_SEARCHES));
  }

  /** While frozen, labels keep their offsets and do not fade, so that they are easy to click. */
  freeze(frozen = true): void {
    this.handle.freeze(frozen);
  }

  /** The id of the label at a pixel. */
  hit(x: number, y: number): number | undefined {
    return this.handle.hit(number("x", x), number("y", y));
  }

  /** Forgets all labels, as when another scene begins. */
  reset(): void {
    this.handle.reset();
  }

  /** Gives its memory back now. Otherwise the garbage collector does. */
  free(): void {
    this.#handle?.free();
    this.#handle = undefined;
  }
}
