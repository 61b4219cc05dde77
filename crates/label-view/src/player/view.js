// Which part of the scene is shown.
const READABLE = 19; // the label height, in CSS pixels, that zooming aims for
const AT_EASE = { magnified: 1, moved: [0, 0] };
let byHand = AT_EASE; // what the wheel and dragging add
let bounds, labelHeight;

// The left, top, right and bottom of all that any method shows in a frame, or of the followed object.
function boundsAt(frame) {
  const edges = [Infinity, Infinity, -Infinity, -Infinity];
  const include = (numbers, at) => {
    for (const axis of [0, 1]) {
      const [centre, half] = [numbers[at + axis] / grain, numbers[at + 2 + axis] / grain + 4];
      edges[axis] = Math.min(edges[axis], Math.max(centre - half, 0));
      edges[axis + 2] = Math.max(edges[axis + 2], Math.min(centre + half, animation.size[axis]));
    }
  };
  for (const { frames } of animation.panels) {
    eachLabel(frames[frame], (numbers, at) => {
      include(numbers, at + 3);
      include(numbers, at + 7);
    });
  }
  return edges;
}

// Widening first and then averaging makes the view glide, and still holds each frame's own bounds.
function findBounds() {
  const span = Math.round(animation.rate);
  const around = (rows, join) => rows.map((_, frame) => {
    const near = rows.slice(Math.max(0, frame - span), frame + span + 1);
    return [0, 1, 2, 3].map((edge) => join(near.map((row) => row[edge]), edge));
  });
  const widest = (values, edge) => {
    const furthest = edge < 2 ? Math.min(...values) : Math.max(...values);
    return Number.isFinite(furthest) ? furthest : [0, 0, ...animation.size][edge];
  };
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const { frames } = animation.panels[0];
  bounds = around(around(frames.map((_, frame) => boundsAt(frame)), widest), mean);
  const heights = [];
  frames.forEach((frame, index) => index % span || eachLabel(frame, (numbers, at) => heights.push(numbers[at + 10])));
  labelHeight = (2 * (heights.sort((a, b) => a - b)[heights.length >> 1] ?? 40)) / grain;
}

// Sets the pen to the animation's pixels, and returns the length of one CSS pixel in them.
function aim(view, pen, frame) {
  const { canvas } = view;
  const room = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = room.map((side) => Math.round(side * devicePixelRatio));
  const fitting = (edges) => Math.min(...room.map((side, axis) => side / Math.max(edges[axis + 2] - edges[axis], 1)));
  const all = [0, 0, ...animation.size];
  const edges = element("zoom").checked ? bounds[frame] : all;
  const scale = byHand.magnified * Math.max(fitting(all), Math.min(fitting(edges), READABLE / labelHeight));
  const shift = room.map((side, axis) => {
    const spare = side - animation.size[axis] * scale;
    const middle = (edges[axis] + edges[axis + 2]) / 2 + byHand.moved[axis];
    return spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, side / 2 - middle * scale));
  });
  Object.assign(view, { scale, shift, middle: room.map((side, axis) => (side / 2 - shift[axis]) / scale) });
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.transform(scale, 0, 0, scale, ...shift);
  return 1 / scale;
}

// Magnifies by `factor`, and puts `middle`, in the animation's pixels, in the view's middle.
function steer(middle, factor) {
  const edges = element("zoom").checked ? bounds[Math.floor(position)] : [0, 0, ...animation.size];
  const moved = middle.map((value, axis) => value - (edges[axis] + edges[axis + 2]) / 2);
  byHand = { magnified: Math.max(1, Math.min(byHand.magnified * factor, 16)), moved };
}

// The id of the label or object under a point of a view, or of one within a fingertip.
function objectAt({ panel, scale }, point) {
  const frame = Math.floor(position);
  const gap = ([x, y, w, h]) => Math.max(Math.abs(point[0] - x) - w, Math.abs(point[1] - y) - h);
  const gaps = annotationsOf(panel.frames[frame], frame).map(({ id, object, label, opacity }) =>
    ({ id, gap: Math.min(gap(object), opacity > 0 ? gap(label) : Infinity) }));
  return gaps.filter(({ gap }) => gap * scale < 12).sort((a, b) => a.gap - b.gap)[0]?.id ?? null;
}

