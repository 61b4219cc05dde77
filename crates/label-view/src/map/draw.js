// Draws the view. Shapes and dots go on canvases, as there may be very many; the texts in view are SVG.
const ground = byId("ground").getContext("2d");
const marks = byId("marks").getContext("2d");

function labelOf([from, [x, y, left, top, width, height, ...leader], colour, fill, isArea, markup], point) {
  const hasDot = map.points[point][1].length > 0;
  return { from, x, y, left, top, width, height, leader, colour, fill, isArea, hasDot, markup, element: null };
}

function shapeOf({ corners, fill, stroke }) {
  const path = new Path2D();
  const min = [Infinity, Infinity];
  const max = [-Infinity, -Infinity];
  for (let index = 0; index < corners.length; index += 2) path.lineTo(corners[index], corners[index + 1]);
  corners.forEach((value, index) => {
    min[index % 2] = Math.min(min[index % 2], value);
    max[index % 2] = Math.max(max[index % 2], value);
  });
  return { path, min, max, fill, stroke };
}

// Points and their labels come in the order in which those show.
const labels = map.labels.map(labelOf);
const shapes = map.shapes.map(shapeOf);
const dots = map.points.flatMap(([text, at], point) =>
  Array.from({ length: at.length / 2 }, (_, index) => ({ x: at[2 * index], y: at[2 * index + 1], text, point })),
);
const background = map.background && Object.assign(new Image(), { src: map.background, onload: () => redraw() });
let labelsInView = new Set();
let pixels;

// Lets `context` draw in the map's pixels.
function ontoMap(context) {
  const scale = view.scale * devicePixelRatio;
  context.setTransform(scale, 0, 0, scale, ...pair((axis) => view.toWindow(0, axis) * devicePixelRatio));
}

function isInView(min, max) {
  return [innerWidth, innerHeight].every((side, axis) => view.toWindow(max[axis], axis) > -2 && view.toWindow(min[axis], axis) < side + 2);
}

function drawGround(visible) {
  ground.reset();
  ground.fillStyle = "white";
  if (map.axes) ground.fillRect(0, 0, ground.canvas.width, ground.canvas.height);
  ontoMap(ground);
  ground.fillRect(0, 0, ...map.size);
  if (background?.naturalWidth) ground.drawImage(background, 0, 0, ...map.size);
  for (const { path, fill } of visible.filter((shape) => shape.fill)) {
    ground.fillStyle = fill;
    ground.fill(path);
  }
}

// Stamps the dots that have no label yet, pixel by pixel. As paths, 30,000 take several frames' time.
function drawHiddenDots(firstHidden) {
  const { width, height } = marks.canvas;
  if (pixels?.width !== width || pixels.height !== height) pixels = marks.createImageData(width, height);
  const { data } = pixels;
  new Uint32Array(data.buffer).fill(new Uint32Array(Uint8Array.of(...map.hiddenColour.slice(0, 3), 0).buffer)[0]);
  const radius = map.hiddenRadius * view.textScale * devicePixelRatio;
  const scale = view.scale * devicePixelRatio;
  const [left, top] = pair((axis) => view.toWindow(0, axis) * devicePixelRatio - 0.5);
  for (const dot of dots) {
    if (dot.point < firstHidden) continue;
    const x = left + dot.x * scale;
    const y = top + dot.y * scale;
    for (let row = Math.max(Math.round(y - radius), 0); row < Math.min(y + radius + 0.5, height); row++) {
      for (let column = Math.max(Math.round(x - radius), 0); column < Math.min(x + radius + 0.5, width); column++) {
        const opacity = 4 * (row * width + column) + 3;
        const cover = clamp(radius + 0.5 - Math.sqrt((column - x) ** 2 + (row - y) ** 2), 0, 1);
        data[opacity] += (255 - data[opacity]) * cover;
      }
    }
  }
  marks.putImageData(pixels, 0, 0);
}

function drawLines(visible) {
  ontoMap(marks);
  marks.lineJoin = "round";
  for (const { path, stroke } of visible.filter((shape) => shape.stroke)) {
    marks.strokeStyle = stroke[0];
    marks.lineWidth = (stroke[1] * view.textScale) / view.scale;
    marks.stroke(path);
  }
}

function fillDisc(x, y, radius) {
  marks.beginPath();
  marks.arc(x, y, radius, 0, 2 * Math.PI);
  marks.fill();
}

// Draws what goes with each text. Lengths are now those of labels, and anchors are magnified.
function drawLabels(shown, zoom) {
  marks.scale(1 / zoom, 1 / zoom);
  const box = (label, margin, radius) => {
    marks.beginPath();
    marks.roundRect(label.x * zoom + label.left - margin, label.y * zoom + label.top - margin, label.width + 2 * margin, label.height + 2 * margin, radius);
  };
  if (!map.boxed) {
    // Rubs out most of the dots and lines under a text, which leaves the ground's own colour.
    marks.globalCompositeOperation = "destination-out";
    marks.fillStyle = "#000c";
    for (const { x, y, left, top, width, height, isArea } of shown) {
      if (!isArea) marks.fillRect(x * zoom + left - 1, y * zoom + top, width + 2, height);
    }
    marks.globalCompositeOperation = "source-over";
  }
  marks.strokeStyle = `rgb(${map.hiddenColour.slice(0, 3)})`;
  marks.lineWidth = 0.5;
  for (const label of shown.filter(({ fill }) => fill || map.boxed)) {
    box(label, label.fill ? 1 : 0, label.fill ? 2 : 1);
    marks.fillStyle = label.fill ?? "#fffc";
    marks.fill();
    if (!label.fill) marks.stroke();
  }
  marks.strokeStyle = "#66707c";
  marks.lineWidth = map.leaderWidth;
  marks.fillStyle = "#1c2128";
  for (const { x, y, leader, hasDot } of shown.filter(({ leader }) => leader.length)) {
    marks.beginPath();
    marks.moveTo(x * zoom, y * zoom);
    marks.lineTo(x * zoom + leader[0], y * zoom + leader[1]);
    marks.stroke();
    if (!hasDot) fillDisc(x * zoom, y * zoom, map.speckRadius);
  }
}

function drawNamedDots(firstHidden, zoom) {
  const margin = map.radius / zoom;
  const [left, top] = pair((axis) => view.toMap(0, axis) - margin);
  const [right, bottom] = pair((axis) => view.toMap([innerWidth, innerHeight][axis], axis) + margin);
  for (const { x, y, point } of dots) {
    if (point >= firstHidden) break;
    if (x < left || x > right || y < top || y > bottom) continue;
    marks.fillStyle = labels[point].colour;
    fillDisc(x * zoom, y * zoom, map.radius);
  }
}

// Only the texts in view are in the document.
function placeTexts(shown) {
  const inView = new Set(shown);
  for (const label of labelsInView) if (!inView.has(label)) label.element.remove();
  const { textScale } = view;
  byId("labels").setAttribute("transform", `scale(${textScale})`);
  for (const label of shown) {
    label.element ??= Object.assign(svgElement("g"), { innerHTML: label.markup });
    label.element.setAttribute("transform", `translate(${view.toWindow(label.x, 0) / textScale} ${view.toWindow(label.y, 1) / textScale})`);
    if (!labelsInView.has(label)) byId("labels").append(label.element);
  }
  labelsInView = inView;
}

// The labels before `firstHidden` that reach into the window, with their leaders.
function labelsToDraw(firstHidden, zoom) {
  const [left, top] = pair((axis) => view.toMap(0, axis) * zoom);
  const [right, bottom] = pair((axis) => view.toMap([innerWidth, innerHeight][axis], axis) * zoom);
  const reaches = (anchor, start, length, least, most) => anchor + Math.max(start + length, 0) > least && anchor + Math.min(start, 0) < most;
  return labels.slice(0, firstHidden).filter(
    (label) => reaches(label.x * zoom, label.left, label.width, left, right) && reaches(label.y * zoom, label.top, label.height, top, bottom),
  );
}

function draw() {
  const zoom = view.magnification;
  const [width, height] = [innerWidth, innerHeight].map((side) => Math.max(Math.round(side * devicePixelRatio), 1));
  for (const { canvas } of [ground, marks]) {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  }
  const firstHidden = labels.findLastIndex(({ from }) => from <= zoom) + 1;
  const visible = shapes.filter(({ min, max }) => isInView(min, max));
  const shown = labelsToDraw(firstHidden, zoom);
  drawGround(visible);
  drawHiddenDots(firstHidden);
  drawLines(visible);
  drawLabels(shown, zoom);
  drawNamedDots(firstHidden, zoom);
  placeTexts(shown);
  if (map.axes) {
    const [[left, top], [right, bottom]] = view.shown;
    byId("room").style.clipPath = `inset(${top}px ${innerWidth - right}px ${innerHeight - bottom}px ${left}px)`;
    drawAxes(view.shown);
  }
  byId("zoom").textContent = `${Number(zoom.toFixed(zoom < 10 ? 1 : 0))}×`;
}

// However many events come, there is one drawing a frame.
let request = 0;
function redraw() {
  request ||= requestAnimationFrame(() => {
    request = 0;
    draw();
  });
}
