"use strict";
// What was placed, and what is being played.
const element = (id) => document.getElementById(id);
const { grain, animations } = JSON.parse(element("data").textContent);
const STRIDE = 19; // numbers for each label in a frame
let animation;
let position = 0; // in frames, with a fraction
let followed = null; // an object's id

function annotationsOf([numbers], frame) {
  const annotations = [];
  for (let at = 0; at < numbers.length; at += STRIDE) {
    const [x, y, w, h, lx, ly, lw, lh, dx, dy, ...corners] = numbers.slice(at + 3, at + STRIDE).map((value) => value / grain);
    const flags = numbers[at + 1];
    const guise = animation.appearances[numbers[at]].findLast(({ from }) => from <= frame);
    const anchor = [x + dx, y + dy];
    const pointer = corners.some(Boolean) ? corners.map((value, index) => value + anchor[index % 2]) : [];
    annotations.push({ ...guise, id: numbers[at], hides: flags & 1, crosses: flags & 2, dotted: flags & 4,
      opacity: numbers[at + 2] / 9, object: [x, y, w, h], label: [lx, ly, lw, lh], anchor, pointer });
  }
  return annotations;
}

// Calls `visit` for each label of a frame, with its place in the frame's numbers. It is quick enough for a whole recording.
function eachLabel([numbers], visit) {
  for (let at = 0; at < numbers.length; at += STRIDE) {
    if (followed === null || numbers[at] === followed) visit(numbers, at);
  }
}

// The input's own time and frame number.
function clockText(frame) {
  const { start, step, firstFrame, stride } = animation.clock;
  const seconds = start + frame * step;
  const isDate = seconds > 1e8 && seconds < 1e11;
  const time = isDate ? `${new Date(Math.round(1000 * seconds)).toISOString().slice(0, 21).replace("T", " ")} UTC` : `${seconds.toFixed(1)} s`;
  return `${time} · frame ${Math.floor((firstFrame + frame) / stride)}`;
}

