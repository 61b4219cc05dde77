// Runs vega-label's layout for versus_labellers.py: points as JSON in, rectangles and seconds out.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { textMetrics } from "vega-scenegraph";
const { default: layout } = await import(pathToFileURL("node_modules/vega-label/src/LabelLayout.js"));

const { points, frame } = JSON.parse(readFileSync(0, "utf8"));
const anchors = ["top-right", "top-left", "bottom-right", "bottom-left", "right", "left", "top", "bottom"];
textMetrics.width = (mark) => mark.width;
let best;
// The first rounds warm up the compiler. Its bitmap needs labels a few pixels off their anchors.
for (const offset of [1, 1, 1, 2, 3, 5, 7]) {
  const marks = points.map(([x, y, width, fontSize]) => ({ x, y, width, fontSize, text: "" }));
  const started = performance.now();
  const placed = layout(marks, frame, undefined, [offset], anchors, [], true, "end", 0, 0, "naive");
  const seconds = (performance.now() - started) / 1000;
  const labels = placed.map(({ x, y, opacity, align, baseline, datum: { width, fontSize } }) => opacity
    ? [x - width * { left: 0, center: 0.5, right: 1 }[align], y - fontSize * { top: 0, middle: 0.5, bottom: 1 }[baseline], width, fontSize]
    : [null, null, null, null]);
  const shown = placed.filter((label) => label.opacity).length;
  best = { ...(shown > (best?.shown ?? -1) ? { labels, shown } : best), seconds: Math.min(seconds, best?.seconds ?? Infinity) };
}
console.log(JSON.stringify(best));
