"use strict";
const element = (id) => document.getElementById(id);
const { grain, animations } = JSON.parse(element("data").textContent);
const [play, scrub, scene, speed, zoom] = ["play", "scrub", "scene", "speed", "zoom"].map(element);
const STRIDE = 19; // numbers for each label in a frame
const READABLE = 19; // the label height, in CSS pixels, that zooming aims for
let animation, views, focus, labelHeight;
let position = 0; // in frames, with a fraction
let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;

function annotationsOf([numbers], frame) {
  const annotations = [];
  for (let at = 0; at < numbers.length; at += STRIDE) {
    const [x, y, w, h, lx, ly, lw, lh, dx, dy, ...corners] = numbers.slice(at + 3, at + STRIDE).map((value) => value / grain);
    const flags = numbers[at + 1];
    const guise = animation.appearances[numbers[at]].findLast(({ from }) => from <= frame);
    const anchor = [x + dx, y + dy];
    const pointer = corners.some(Boolean) ? corners.map((value, index) => value + anchor[index % 2]) : [];
    annotations.push({ ...guise, hides: flags & 1, crosses: flags & 2, dotted: flags & 4,
      opacity: numbers[at + 2] / 9, object: [x, y, w, h], label: [lx, ly, lw, lh], anchor, pointer });
  }
  return annotations;
}

const median = (values, otherwise) => values.sort((a, b) => a - b)[values.length >> 1] ?? otherwise;

// Where the crowd is in each frame, averaged over a few seconds so that a zoomed view glides.
function findFocus(frames) {
  const middle = (annotations, axis) =>
    median(annotations.map(({ object, label }) => (object[axis] + label[axis]) / 2), animation.size[axis] / 2);
  const centres = frames.map((annotations) => [0, 1].map((axis) => middle(annotations, axis)));
  const span = Math.round(animation.rate * 1.5);
  return centres.map((_, frame) => {
    const near = centres.slice(Math.max(0, frame - span), frame + span + 1);
    return [0, 1].map((axis) => near.reduce((sum, centre) => sum + centre[axis], 0) / near.length);
  });
}

function add(parent, tag, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function load() {
  animation = animations[scene.selectedIndex];
  const frames = animation.panels[0].frames.map(annotationsOf);
  focus = findFocus(frames);
  labelHeight = 2 * median(frames.flat().map((annotation) => annotation.label[3]), 10);
  element("panels").replaceChildren();
  const columns = animation.panels.length === 4 ? 2 : Math.min(animation.panels.length, 3);
  element("panels").style.setProperty("--columns", columns);
  views = animation.panels.map((panel) => {
    const figure = add(element("panels"), "figure");
    const caption = add(figure, "figcaption");
    add(caption, "strong", panel.method);
    const values = animation.figures.map((name) => add(add(caption, "span", `${name} `), "b"));
    const canvas = add(figure, "canvas");
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", `Labels placed by ${panel.method}`);
    return { panel, values, canvas };
  });
  scrub.max = frames.length - 1;
  seek(0);
}

function trace(pen, numbers, scale = 1) {
  pen.beginPath();
  for (let at = 0; at < numbers.length; at += 2) pen.lineTo(numbers[at] / scale, numbers[at + 1] / scale);
}

function box(pen, [x, y, w, h], radius, fill, stroke) {
  pen.beginPath();
  pen.roundRect(x - w, y - h, 2 * w, 2 * h, radius);
  pen.fillStyle = fill;
  pen.strokeStyle = stroke;
  pen.fill();
  pen.stroke();
}

// A line takes its direction from its first letter, as it does in the other pictures.
const RIGHT_TO_LEFT = /^\P{L}*(?=\p{L})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

function write(pen, { text, label: [x, y, w, h] }, ink, theme) {
  const lines = text.split("\n");
  pen.font = `20px ${theme("font")}`;
  const widest = Math.max(...lines.map((line) => pen.measureText(line).width / 20));
  const size = Math.min((2 * h) / (1.2 * lines.length + 0.2), (2 * w) / (widest + 0.5));
  pen.save();
  pen.translate(x, y);
  pen.scale(size / 20, size / 20);
  pen.fillStyle = ink;
  pen.textAlign = "center";
  lines.forEach((line, number) => {
    pen.direction = RIGHT_TO_LEFT.test(line) ? "rtl" : "ltr";
    pen.fillText(line, 0, 24 * (number - (lines.length - 1) / 2) + 7);
  });
  pen.restore();
}

// Strokes the pen's path. Boxes get a rim under their lines, as they do on a video.
function stroke(pen, colour, rim, width, pixel) {
  const layers = animation.boxes ? [[rim, width + 1.5 * pixel], [colour, width]] : [[colour, width]];
  for (const layer of layers) {
    [pen.strokeStyle, pen.lineWidth] = layer;
    pen.stroke();
  }
}

function drawObject(pen, { object, colour, rim }, { width, pixel, theme }) {
  const [x, y, w, h] = object;
  if (!animation.boxes) {
    box(pen, object, Math.max(w, 4) * 0.8, colour, theme("paper"));
  } else if (animation.outlines) {
    const [across, down] = [w, h].map((half) => Math.max(half, 1.5) + width / 2 + 0.75 * pixel);
    pen.beginPath();
    pen.rect(x - across, y - down, 2 * across, 2 * down);
    stroke(pen, colour, rim, width, pixel);
  }
}

function drawLeader(pen, { anchor, label: [x, y, w, h], colour, rim, crosses, dotted }, { width, pixel, theme }) {
  const [dx, dy] = [anchor[0] - x, anchor[1] - y];
  const beyond = Math.max(Math.abs(dx) / w, Math.abs(dy) / h, 1);
  const line = crosses ? theme("conflict") : colour;
  trace(pen, [...anchor, x + dx / beyond, y + dy / beyond]);
  const thickness = width * (crosses ? 1.8 : 1);
  // A tag's leader runs over a body of its own colour.
  if (dotted) stroke(pen, theme("paper"), rim, thickness + 1.6 * pixel, pixel);
  stroke(pen, line, rim, thickness, pixel);
  pen.lineWidth = pixel;
  if (dotted) box(pen, [...anchor, 2.2 * width, 2.2 * width], 2.2 * width, line, theme("paper"));
}

function drawLabel(pen, annotation, { width, pixel, theme }) {
  const { label: [x, y, w, h], pointer, colour, rim, hides } = annotation;
  const [edge, fill, ink] = hides
    ? ["conflict", "alarm", "text"].map(theme)
    : [colour, annotation.fill ?? theme("paper"), annotation.ink ?? theme("text")];
  trace(pen, pointer);
  stroke(pen, colour, rim, 0.1 * pixel, pixel);
  pen.beginPath();
  pen.roundRect(x - w, y - h, 2 * w, 2 * h, 3 * pixel);
  stroke(pen, edge, rim, Math.min(width, 2 * pixel), pixel);
  // The fill covers the rim's inner half.
  box(pen, annotation.label, 3 * pixel, fill, edge);
  trace(pen, pointer);
  pen.fillStyle = colour;
  pen.fill();
  write(pen, annotation, ink, theme);
}

// Sets the pen to the animation's pixels, and returns the length of one CSS pixel in them.
function aim(canvas, pen, frame) {
  const room = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = room.map((side) => Math.round(side * devicePixelRatio));
  const whole = Math.min(room[0] / animation.size[0], room[1] / animation.size[1]);
  const scale = zoom.checked ? Math.max(whole, READABLE / labelHeight) : whole;
  const shift = room.map((side, axis) => {
    const spare = side - animation.size[axis] * scale;
    return spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, side / 2 - focus[frame][axis] * scale));
  });
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.transform(scale, 0, 0, scale, ...shift);
  return 1 / scale;
}

function paint({ panel, values, canvas }, frame, theme) {
  const pen = canvas.getContext("2d");
  const pixel = aim(canvas, pen, frame);
  const [floor, ...lines] = animation.grounds[frame] ?? animation.grounds[0];
  trace(pen, floor, grain);
  pen.fillStyle = theme("floor");
  pen.fill();
  pen.lineWidth = pixel;
  pen.strokeStyle = theme("lines");
  for (const line of lines) {
    trace(pen, line, grain);
    pen.stroke();
  }
  for (const obstacle of animation.obstacles) {
    box(pen, obstacle.map((value) => value / grain), 0, theme("obstacle"), theme("obstacle"));
  }
  const annotations = annotationsOf(panel.frames[frame], frame);
  const look = { width: animation.lineWidth ?? pixel * (animation.boxes ? 1.6 : 1.3), pixel, theme };
  pen.lineJoin = "round";
  for (const annotation of annotations) drawObject(pen, annotation, look);
  for (const drawPart of [drawLeader, drawLabel]) {
    for (const annotation of annotations) {
      pen.globalAlpha = annotation.opacity;
      drawPart(pen, annotation, look);
    }
  }
  values.forEach((value, index) => (value.textContent = panel.frames[frame][1][index]));
}

function draw() {
  const frame = Math.floor(position);
  const style = getComputedStyle(document.documentElement);
  const known = {};
  const theme = (name) => (known[name] ??= style.getPropertyValue(`--${name}`));
  views.forEach((view) => paint(view, frame, theme));
  scrub.value = frame;
  element("time").textContent = `${(frame / animation.rate).toFixed(1)} s`;
  play.textContent = playing ? "Pause" : "Play";
}

function seek(frame, pause = false) {
  position = Math.max(0, Math.min(frame, Number(scrub.max)));
  playing &&= !pause;
  draw();
}

function toggle() {
  playing = !playing;
  draw();
}

function step(select, by) {
  select.selectedIndex = Math.max(0, Math.min(select.selectedIndex + by, select.length - 1));
  select.dispatchEvent(new Event("change"));
}

function animate(before) {
  requestAnimationFrame((now) => {
    if (playing) {
      const shown = Math.floor(position);
      const seconds = Math.max(0, Math.min(now - before, 250)) / 1000;
      position = (position + seconds * animation.rate * speed.value) % focus.length;
      if (Math.floor(position) !== shown) draw();
    }
    animate(now);
  });
}

addEventListener("keydown", (event) => {
  const frames = event.shiftKey ? Math.round(animation.rate) : 1;
  const action = {
    " ": toggle,
    ArrowLeft: () => seek(Math.floor(position) - frames, true),
    ArrowRight: () => seek(Math.floor(position) + frames, true),
    Home: () => seek(0),
    End: () => seek(Infinity, true),
    ArrowUp: () => step(scene, -1),
    ArrowDown: () => step(scene, 1),
    "-": () => step(speed, -1),
    "+": () => step(speed, 1),
    "=": () => step(speed, 1),
    z: () => zoom.click(),
  }[event.key];
  // A control that has the focus keeps the keys that it uses itself.
  const own = event.target.matches?.(event.key === " " ? "button, [type=checkbox]" : "select") && /^( |ArrowUp|ArrowDown)$/.test(event.key);
  if (action && !own && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
});
play.onclick = toggle;
scrub.oninput = () => seek(Number(scrub.value), true);
scene.onchange = load;
zoom.onchange = onresize = matchMedia("(prefers-color-scheme: dark)").onchange = draw;
document.fonts.ready.then(() => draw());
animations.forEach(({ name }) => add(scene, "option", name));
load();
animate(performance.now());
