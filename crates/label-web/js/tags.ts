import { native } from "./load.js";
import type { Tags } from "./native.js";
import { Placer, type PlacerOptions } from "./placer.js";
import * as rows from "./rows.js";
import type { Area, Pair, Vector } from "./rows.js";

/** 16 numbers, column by column, or three.js's `Matrix4`. */
export type Matrix = ArrayLike<number> | { readonly elements: ArrayLike<number> };

/**
 * A three.js camera, or any other by its matrices: perspective or orthographic, of either handedness.
 * `up` is the world's way up. Without it, up is y unless the views show that it is z.
 */
export type Camera =
  | { readonly matrixWorldInverse: Matrix; readonly projectionMatrix: Matrix; readonly up?: Vector }
  | { readonly view: Matrix; readonly projection: Matrix; readonly up?: Vector };

/** Something to tag, in one frame. */
export interface TagObject {
  /** A whole number that recognises it from frame to frame. */
  readonly id: number;
  /** The middle of its base, such as a person's feet. */
  readonly position: Vector;
  /** Its width, height and length in the world's units; zeros for a point. */
  readonly extent: Vector;
  /** Its tag's width and height, in pixels. */
  readonly tagSize: Pair;
  /** When there is no room, the tag with the lower one fades out; of equals, the farther. By default, 0. */
  readonly priority?: number;
  /** Fades its tag out, as when it is behind a wall. */
  readonly hidden?: boolean;
}

/** Where one object's tag goes. */
export interface Tag extends Area {
  readonly id: number;
  /** Where the line from its centre meets the rectangle around its object. In a crowd, that may be on another. */
  readonly leader: Pair;
  /** A point on the object itself. Draw a dot there, and a line to the tag's centre. */
  readonly anchor: Pair;
  /** From 0 to 1, as it fades. Draw nothing at 0. */
  readonly opacity: number;
  /** How far its object is along the line of sight. Draw the deepest first. */
  readonly depth: number;
  /** Whether its object is on the screen. If not, all but the id is zero. */
  readonly inView: boolean;
  /** The rectangle around what is on the screen of its object. */
  readonly object: Area;
}

function matrix(name: string, given: Matrix): number[] {
  if (typeof given !== "object" || given === null) rows.refuse(name, given, "a matrix");
  return rows.numbers(name, "elements" in given ? given.elements : given, 16);
}

function packCamera(camera: Camera): Float64Array {
  const matrices =
    "matrixWorldInverse" in camera
      ? [matrix("matrixWorldInverse", camera.matrixWorldInverse), matrix("projectionMatrix", camera.projectionMatrix)]
      : [matrix("view", camera.view), matrix("projection", camera.projection)];
  const up = camera.up === undefined ? [] : rows.vector("up", camera.up);
  return new Float64Array([...matrices.flat(), ...up]);
}

function objectRow(object: TagObject): number[] {
  return [
    rows.id(object.id),
    ...rows.vector("position", object.position),
    ...rows.lengths("extent", rows.vector("extent", object.extent)),
    ...rows.size("tagSize", object.tagSize),
    rows.priority(object.priority),
    object.hidden ? 1 : 0,
  ];
}

/** Places tags of a fixed size in pixels over objects in 3D, one frame at a time. */
export class TagPlacer extends Placer<Tags> {
  constructor({ method, policy, ...config }: PlacerOptions = {}) {
    super(new (native().Tags)(rows.text("method", method ?? ""), rows.policyBytes(policy), rows.settings(config)));
  }

  /**
   * The tags, in the order of `objects`, of a frame that comes `dt` seconds after the last, on a screen of `size`.
   * three.js brings a camera's matrices up to date when it renders; before that, call `camera.updateMatrixWorld()`.
   */
  place(camera: Camera, size: Pair, dt: number, objects: readonly TagObject[]): Tag[] {
    const packed = rows.pack("objects", objects, 11, objectRow);
    const placed = new rows.Reader(
      this.handle.place(packCamera(camera), ...rows.pair("size", size), rows.number("dt", dt), packed),
    );
    return objects.map(({ id }) => ({
      id,
      ...placed.area(),
      leader: placed.pair(),
      opacity: placed.number(),
      depth: placed.number(),
      inView: placed.number() === 1,
      object: placed.area(),
      anchor: placed.pair(),
    }));
  }
}
