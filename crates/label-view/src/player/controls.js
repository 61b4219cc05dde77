// The panels, the buttons, the keys and the mouse.
const [play, scrub, scene, speed, zoom] = ["play", "scrub", "scene", "speed", "zoom"].map(element);
let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
let views;
let chosen; // the panel whose conflicts `N` visits

function add(parent, tag, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function addView(panel, index) {
  const figure = add(element("panels"), "figure");
  const caption = add(figure, "figcaption");
  add(caption, "strong", panel.method);
  if (index === animation.winner) {
    figure.className = "winner";
    add(caption, "mark", "fewest conflicts");
  }
  add(caption, "p", panel.summary);
  const values = animation.figures.map(([name]) => add(add(caption, "span", `${name} `), "b"));
  const canvas = add(figure, "canvas");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", `Labels placed by ${panel.method}`);
  const view = { panel, values, canvas };
  listen(view, index);
  return view;
}

// A drag pans, the wheel zooms, and a click follows an object.
function listen(view, index) {
  const { canvas } = view;
  const pointOf = (event) => [event.offsetX, event.offsetY].map((value, axis) => (value - view.shift[axis]) / view.scale);
  let grip, dragged;
  canvas.onpointerdown = (event) => {
    [grip, dragged] = [{ x: event.clientX, y: event.clientY, middle: view.middle }, false];
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    const way = [event.clientX - grip.x, event.clientY - grip.y];
    dragged ||= Math.hypot(...way) > 4;
    if (!dragged) return;
    steer(grip.middle.map((value, axis) => value - way[axis] / view.scale), 1);
    draw();
  };
  canvas.onclick = (event) => {
    if (dragged) return;
    chosen = index;
    follow(objectAt(view, pointOf(event)));
  };
  canvas.onwheel = (event) => {
    const scrolls = document.documentElement.scrollHeight > innerHeight;
    if (scrolls && !event.ctrlKey) return;
    event.preventDefault();
    const factor = event.deltaY < 0 ? 1.2 : 1 / 1.2;
    steer(pointOf(event).map((value, axis) => value + (view.middle[axis] - value) / factor), factor);
    draw();
  };
}

function load() {
  animation = animations[scene.selectedIndex];
  const { panels, figures, winner } = animation;
  element("panels").replaceChildren();
  element("panels").style.setProperty("--columns", panels.length === 4 ? 2 : Math.min(panels.length, 3));
  element("figures").textContent = figures.map(([name, meaning]) => `“${name}”: ${meaning}.`).join(" ");
  views = panels.map(addView);
  chosen = winner ?? panels.length - 1;
  scrub.max = panels[0].frames.length - 1;
  position = 0;
  follow(null);
}

function follow(id) {
  followed = id;
  byHand = AT_EASE;
  findBounds();
  findConflicts();
  const name = id === null ? "" : ` of ${animation.appearances[id].findLast(({ from }) => from <= position).text}`;
  element("next").textContent = `Next conflict${name} in ${animation.panels[chosen].method}`;
  redraw();
}

function currentTheme() {
  const style = getComputedStyle(document.documentElement);
  const known = {};
  return (name) => (known[name] ??= style.getPropertyValue(`--${name}`));
}

function draw() {
  const frame = Math.floor(position);
  const theme = currentTheme();
  scrub.value = frame;
  element("time").textContent = clockText(frame);
  play.textContent = playing ? "Pause" : "Play";
  views.forEach((view) => paint(view, frame, theme));
}

function redraw() {
  draw();
  drawTimeline(chosen, currentTheme());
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
      position = (position + seconds * animation.rate * speed.value) % bounds.length;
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
    n: () => seek(nextConflict(chosen, 1), true),
    p: () => seek(nextConflict(chosen, -1), true),
    Escape: () => follow(null),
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
element("next").onclick = () => seek(nextConflict(chosen, 1), true);
zoom.onchange = () => follow(followed);
onresize = matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
document.fonts.ready.then(() => draw());
animations.forEach(({ name }) => add(scene, "option", name));
load();
animate(performance.now());
