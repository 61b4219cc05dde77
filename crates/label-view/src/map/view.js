// Which part of the map the window shows. Pairs are [x, y].
const byId = (id) => document.getElementById(id);
const map = JSON.parse(byId("data").textContent);
const pair = (make) => [make(0), make(1)];
const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

// Text is made smaller than this only to show a whole map that is far larger than the window.
const LEAST_TEXT_SCALE = 0.8;

// The part of the map that zooms. A scatter's axes take the rest, and stay at the window's edges.
const [mapMin, mapMax] = map.axes?.room ?? [[0, 0], map.size];
const mapMiddle = pair((axis) => (mapMin[axis] + mapMax[axis]) / 2);

const view = {
  // The window's pixels for one of the map's, and the point of the map that is in the middle of the room.
  scale: 0,
  centre: mapMiddle,

  measureWindow() {
    const wasWhole = this.scale <= (this.leastScale ?? 0);
    this.roomMin = mapMin;
    this.roomMax = pair((axis) => Math.max([innerWidth, innerHeight][axis] - map.size[axis] + mapMax[axis], mapMin[axis] + 1));
    this.middle = pair((axis) => (this.roomMin[axis] + this.roomMax[axis]) / 2);
    const fit = Math.min(...pair((axis) => (this.roomMax[axis] - this.roomMin[axis]) / (mapMax[axis] - mapMin[axis])));
    this.usualTextScale = clamp(fit, LEAST_TEXT_SCALE, 1);
    this.mostScale = map.zoom * this.usualTextScale;
    this.leastScale = Math.min(fit, this.mostScale);
    this.set(wasWhole ? 0 : this.scale, this.centre);
  },

  get textScale() {
    return Math.min(this.scale, this.usualTextScale);
  },

  get magnification() {
    // Steps in and out that cancel must show the same labels, whatever their rounding.
    return Number((this.scale / this.textScale).toPrecision(12));
  },

  toWindow(value, axis) {
    return this.middle[axis] + (value - this.centre[axis]) * this.scale;
  },

  toMap(value, axis) {
    return this.centre[axis] + (value - this.middle[axis]) / this.scale;
  },

  // The map cannot be lost: the further out, the nearer to the middle it stays.
  set(scale, centre) {
    this.scale = clamp(scale, this.leastScale, this.mostScale);
    const slack = pair((axis) => (mapMax[axis] - mapMiddle[axis]) * (1 - this.leastScale / this.scale));
    this.centre = pair((axis) => clamp(centre[axis], mapMiddle[axis] - slack[axis], mapMiddle[axis] + slack[axis]));
  },

  // Magnifies by `factor`, and brings what is at `from` in the window to `to`.
  move(factor, from = this.middle, to = from) {
    const scale = clamp(this.scale * factor, this.leastScale, this.mostScale);
    this.set(scale, pair((axis) => this.toMap(from[axis], axis) - (to[axis] - this.middle[axis]) / scale));
  },

  // The corners of the part of the window that shows the map.
  get shown() {
    return [
      pair((axis) => Math.max(this.roomMin[axis], this.toWindow(mapMin[axis], axis))),
      pair((axis) => Math.min(this.roomMax[axis], this.toWindow(mapMax[axis], axis))),
    ];
  },
};

function svgElement(name, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}
