// Mouse, keyboard and touch.
const surface = document.querySelector("main");
const tip = byId("tip");
const fingers = new Map();
const where = (event) => [event.clientX, event.clientY];
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

// In the window's pixels: how near to a dot counts as on it, and how far a tap may slip.
const MOUSE_REACH = 6;
const FINGER_REACH = 18;
const ARROW_STEP = 80;
const MOST_NAMES = 8;

function move(factor, from, to) {
  view.move(factor, from, to);
  tip.hidden = true;
  redraw();
}

// Tells the name of the dot at the pointer, and of any others on the same spot.
function tell(event) {
  const [x, y] = pair((axis) => view.toMap(where(event)[axis], axis));
  const radius = map.radius * view.textScale;
  const reach = (radius + (event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH)) / view.scale;
  const away = (dot) => Math.hypot(dot.x - x, dot.y - y);
  const near = dots.filter((dot) => Math.abs(dot.x - x) < reach && dot.text && away(dot) < reach);
  // A dot with a label is drawn over the others.
  const onTop = near.filter((dot) => labels[dot.point]?.from <= view.magnification && away(dot) * view.scale <= radius);
  const [nearest] = (onTop.length ? onTop : near).sort((a, b) => away(a) - away(b));
  tip.hidden = !nearest;
  if (!nearest) return;
  const names = near.filter((dot) => dot.x === nearest.x && dot.y === nearest.y).map((dot) => dot.text);
  if (names.length > MOST_NAMES) names.splice(MOST_NAMES - 1, Infinity, `and ${names.length - MOST_NAMES + 1} more`);
  tip.textContent = names.join("\n");
  const left = clamp(view.toWindow(nearest.x, 0) - tip.offsetWidth / 2, 0, innerWidth - tip.offsetWidth);
  const above = view.toWindow(nearest.y, 1) - radius - 6 - tip.offsetHeight;
  tip.style.translate = `${left}px ${above >= 0 ? above : view.toWindow(nearest.y, 1) + radius + 20}px`;
}

surface.addEventListener("wheel", (event) => {
  event.preventDefault();
  // A pinch on a touchpad comes as small steps with the control key.
  move(2 ** (-event.deltaY / (event.deltaMode ? 10 : event.ctrlKey ? 100 : 300)), where(event));
}, { passive: false });
surface.ondblclick = (event) => move(event.shiftKey ? 1 / 2 : 2, where(event));
surface.onpointerdown = (event) => {
  if (event.button !== 0) return;
  fingers.set(event.pointerId, { start: where(event), at: where(event) });
  surface.setPointerCapture(event.pointerId);
};
surface.onpointermove = (event) => {
  const finger = fingers.get(event.pointerId);
  if (!finger) return tell(event);
  const other = [...fingers.values()].find((each) => each !== finger);
  const [from, to] = [finger.at, where(event)];
  finger.at = to;
  if (!other) return move(1, from, to);
  const midway = (at) => pair((axis) => (at[axis] + other.at[axis]) / 2);
  move(Math.max(distance(to, other.at), 1) / Math.max(distance(from, other.at), 1), midway(from), midway(to));
  finger.isPinching = other.isPinching = true;
};
surface.onpointerup = (event) => {
  const finger = fingers.get(event.pointerId);
  fingers.delete(event.pointerId);
  if (finger && !finger.isPinching && distance(finger.start, where(event)) < MOUSE_REACH) tell(event);
};
surface.onpointercancel = (event) => fingers.delete(event.pointerId);
surface.onpointerleave = (event) => {
  if (event.pointerType !== "touch") tip.hidden = true;
};

const pan = (x, y) => () => move(1, [x * ARROW_STEP, y * ARROW_STEP], [0, 0]);
const buttons = { in: () => move(Math.SQRT2), out: () => move(Math.SQRT1_2), all: () => move(0) };
const keys = {
  "+": buttons.in,
  "=": buttons.in,
  "-": buttons.out,
  0: buttons.all,
  Home: buttons.all,
  ArrowLeft: pan(-1, 0),
  ArrowRight: pan(1, 0),
  ArrowUp: pan(0, -1),
  ArrowDown: pan(0, 1),
};
for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;
onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
  event.preventDefault();
  keys[event.key]();
};
onresize = () => {
  view.measureWindow();
  move(1);
};
view.measureWindow();
draw();
