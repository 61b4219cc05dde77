"use strict";
const element = (id) => document.getElementById(id);
const { grain, animations } = JSON.parse(element("data").textContent);
const [play, scrub, scene, speed, zoom] = ["play", "scrub", "scene", "speed", "zoom"].map(element);
const STRIDE = 13; // numbers for each label in a frame
const READABLE = 19; // the label height, in CSS pixels, that zooming aims for
let animation, views, focus, labelHeight;
let position = 0; // in frames, with a fraction
let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;

function annotationsOf([numbers]) {
  const annotations = [];
  for (let at = 0; at < numbers.length; at += STRIDE) {
    const [x, y, w, h, lx, ly, lw, lh, dx, dy] = numbers.slice(at + 3, at + STRIDE).map((value) => value / grain);
    const flags = numbers[at + 1];
    const appearance = animation.appearances[numbers[at]];
    annotations.push({ ...appearance, hides: flags & 1, crosses: flags & 2, dotted: flags & 4,
      opacity: numbers[at + 2] / 9, object: [x, y, w, h], label: [lx, ly, lw, lh], anchor: [x + dx, y + dy] });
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

function trace(pen, numbers) {
  pen.beginPath();
  for (let at = 0; at < numbers.length; at += 2) pen.lineTo(numbers[at] / grain, numbers[at + 1] / grain);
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

function write(pen, { texts, label: [x, y, w, h] }, frame, theme) {
  const [, text] = texts.findLast(([from]) => from <= frame);
  const lines = text.split("\n");
  pen.font = `20px ${theme("font")}`;
  const widest = Math.max(...lines.map((line) => pen.measureText(line).width / 20));
  const size = Math.min((2 * h) / (1.2 * lines.length + 0.2), (2 * w) / (widest + 0.5));
  pen.save();
  pen.translate(x, y);
  pen.scale(size / 20, size / 20);
  pen.fillStyle = theme("text");
  pen.textAlign = "center";
  lines.forEach((line, number) => {
    pen.direction = RIGHT_TO_LEFT.test(line) ? "rtl" : "ltr";
    pen.fillText(line, 0, 24 * (number - (lines.length - 1) / 2) + 7);
  });
  pen.restore();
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
  trace(pen, floor);
  pen.fillStyle = theme("floor");
  pen.fill();
  pen.lineWidth = pixel;
  pen.strokeStyle = theme("lines");
  for (const line of lines) {
    trace(pen, line);
    pen.stroke();
  }
  for (const obstacle of animation.obstacles) {
    box(pen, obstacle.map((value) => value / grain), 0, theme("obstacle"), theme("obstacle"));
  }
  const annotations = annotationsOf(panel.frames[frame]);
  for (const { object, colour } of annotations) {
    const [x, y, w, h] = object;
    const least = animation.boxes ? 4 : 0;
    if (animation.boxes && Math.max(w, h) > 8) box(pen, object, 0, `${colour}22`, colour);
    else box(pen, [x, y, Math.max(w, least), Math.max(h, least)], Math.max(w, 4) * 0.8, colour, theme("paper"));
  }
  for (const annotation of annotations) {
    pen.globalAlpha = annotation.opacity;
    pen.lineWidth = pixel * (annotation.crosses ? 2.4 : 1.3);
    pen.strokeStyle = annotation.crosses ? theme("conflict") : annotation.colour;
    trace(pen, [...annotation.anchor, annotation.label[0], annotation.label[1]].map((value) => value * grain));
    pen.stroke();
    if (annotation.dotted) box(pen, [...annotation.anchor, 2 * pixel, 2 * pixel], 2 * pixel, pen.strokeStyle, pen.strokeStyle);
  }
  pen.lineWidth = pixel * 1.3;
  for (const annotation of annotations) {
    pen.globalAlpha = annotation.opacity;
    const edge = annotation.hides ? theme("conflict") : annotation.colour;
    box(pen, annotation.label, 3 * pixel, theme(annotation.hides ? "alarm" : "paper"), edge);
    write(pen, annotation, frame, theme);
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
