"use strict";
const picture = document.querySelector("svg");
const view = picture.viewBox.baseVal;
const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
const fingers = new Map();
const inPicture = (x, y) => new DOMPoint(x, y).matrixTransform(picture.getScreenCTM().inverse());

// Keeps what is under the screen's point (x, y) where it is.
function zoom(factor, x = innerWidth / 2, y = innerHeight / 2) {
  const at = inPicture(x, y);
  const by = Math.max(whole.width / 200, Math.min(view.width / factor, whole.width * 2)) / view.width;
  Object.assign(view, { x: at.x - (at.x - view.x) * by, y: at.y - (at.y - view.y) * by, width: view.width * by, height: view.height * by });
}

picture.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(2 ** (-event.deltaY / (event.deltaMode ? 10 : 300)), event.clientX, event.clientY);
}, { passive: false });
picture.onpointerdown = (event) => {
  fingers.set(event.pointerId, event);
  picture.setPointerCapture(event.pointerId);
};
picture.onpointerup = picture.onpointercancel = (event) => fingers.delete(event.pointerId);
picture.onpointermove = (event) => {
  const before = fingers.get(event.pointerId);
  if (!before) return;
  const other = [...fingers.values()].find((finger) => finger !== before);
  fingers.set(event.pointerId, event);
  if (other) {
    const spread = (finger) => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) + 1;
    zoom(spread(event) / spread(before), other.clientX, other.clientY);
  } else {
    const [from, to] = [before, event].map((finger) => inPicture(finger.clientX, finger.clientY));
    Object.assign(view, { x: view.x + from.x - to.x, y: view.y + from.y - to.y });
  }
};
const actions = { in: () => zoom(1.5), out: () => zoom(1 / 1.5), all: () => Object.assign(view, whole) };
for (const [id, action] of Object.entries(actions)) document.getElementById(id).onclick = action;
onkeydown = (event) => event.ctrlKey || event.metaKey || actions[{ "+": "in", "=": "in", "-": "out", 0: "all" }[event.key]]?.();
