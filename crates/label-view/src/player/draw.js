// Draws one method's frame.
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

function paint(view, frame, theme) {
  const { panel, values, canvas } = view;
  const pen = canvas.getContext("2d");
  const pixel = aim(view, pen, frame);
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
  const strength = ({ id }) => (followed === null || id === followed ? 1 : 0.35);
  for (const annotation of annotations) {
    pen.globalAlpha = strength(annotation);
    drawObject(pen, annotation, look);
  }
  for (const drawPart of [drawLeader, drawLabel]) {
    for (const annotation of annotations) {
      pen.globalAlpha = annotation.opacity * strength(annotation);
      drawPart(pen, annotation, look);
    }
  }
  values.forEach((value, index) => (value.textContent = panel.frames[frame][1][index]));
}

