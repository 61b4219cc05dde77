/// <reference lib="esnext.disposable" preserve="true" />
export { init, type WasmSource } from "./load.js";
export { methods, type Method, type PlacerOptions } from "./placer.js";
export { placePoints, type Point, type PointLabel, type PointMethod, type PointsOptions } from "./points.js";
export type { Area, Pair, Vector } from "./rows.js";
export type { Circle, Line, Polygon, Ring, Shapes } from "./shapes.js";
export { TagPlacer, type Camera, type Matrix, type Tag, type TagObject } from "./tags.js";
export { TrackPlacer, type Box, type BoxLabel, type Side, type TracksOptions } from "./tracks.js";
