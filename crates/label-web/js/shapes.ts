import type { Points } from "./native.js";
import * as rows from "./rows.js";
import type { Area, Pair } from "./rows.js";

/** A line through points, such as a plot's curve. A point that is not finite leaves a gap. */
export interface Line {
  readonly path: readonly Pair[];
  /** By default, 0. */
  readonly width?: number;
}

export interface Circle {
  readonly centre: Pair;
  readonly radius: number;
}

/** The corners of an outline or of a hole. */
export type Ring = readonly Pair[];

/** An outline alone, or an outline and its holes, as in GeoJSON. */
export type Polygon = Ring | readonly Ring[];

/** What no label may cover. */
export interface Shapes {
  /** Rectangles, such as a legend. */
  obstacles?: readonly Area[];
  lines?: readonly Line[];
  circles?: readonly Circle[];
  /** A label may stand in their holes. */
  polygons?: readonly Polygon[];
}

/** Rows of a ring's number and a corner. */
export function packPolygon(name: string, polygon: Polygon): Float64Array {
  if (!Array.isArray(polygon)) rows.refuse(name, polygon, "an array");
  const rings = (typeof polygon[0]?.[0] === "number" ? [polygon] : polygon) as readonly Ring[];
  const corners: number[] = [];
  rows.each(name, rings, (ring, index) => {
    rows.each("ring", ring, (corner) => corners.push(index, ...rows.finitePair("corner", corner)));
  });
  return new Float64Array(corners);
}

export function addShapes(chart: Points, { obstacles = [], lines = [], circles = [], polygons = [] }: Shapes): void {
  chart.set_obstacles(rows.packObstacles(obstacles));
  rows.each("lines", lines, ({ path, width = 0 }) => {
    const points = rows.pack("path", path, 2, (point) => rows.pair("point", point));
    chart.add_line(points, rows.length("width", width));
  });
  rows.each("circles", circles, ({ centre, radius }) => {
    chart.add_circle(...rows.finitePair("centre", centre), rows.length("radius", radius));
  });
  rows.each("polygons", polygons, (polygon) => chart.add_polygon(packPolygon("polygon", polygon)));
}
