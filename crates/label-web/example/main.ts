import { init, type Method, methods, TagPlacer } from "label-placer";
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { Person, Square } from "./crowd.js";
import { drawTags } from "./draw.js";

const world = document.querySelector<HTMLCanvasElement>("#world")!;
const overlay = document.querySelector<HTMLCanvasElement>("#tags")!;
const panel = document.querySelector("#panel")!;
const count = document.querySelector<HTMLInputElement>("#count")!;
const countText = document.querySelector("#people")!;
const method = document.querySelector<HTMLSelectElement>("#method")!;
const status = document.querySelector("#status")!;

await init();
let placer = new TagPlacer();
method.append(...methods().map((name) => new Option(name)));
method.value = placer.method;
method.addEventListener("change", () => {
  placer.free();
  placer = new TagPlacer({ method: method.value as Method });
});

const everyone = Array.from({ length: Number(count.max) }, (_, id) => new Person(id));
const square = new Square(everyone.length);
const renderer = new THREE.WebGLRenderer({ canvas: world, antialias: true });
const camera = new THREE.PerspectiveCamera(50);
camera.position.set(0, 5, 17);
const controls = new OrbitControls(camera, world);
controls.target.set(0, 1, 0);
controls.maxPolarAngle = Math.PI / 2;
controls.maxDistance = 60;
controls.autoRotate = true;
controls.autoRotateSpeed = 0.3;

function resize(): void {
  renderer.setDrawingBufferSize(innerWidth, innerHeight, devicePixelRatio);
  overlay.width = world.width;
  overlay.height = world.height;
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
}
addEventListener("resize", resize);
resize();

const timer = new THREE.Timer();
let seconds = 0;
let milliseconds = 0;

renderer.setAnimationLoop(() => {
  // After a stall, the crowd goes on from where it stood.
  const dt = Math.min(timer.update().getDelta(), 0.1);
  seconds += dt;
  const people = everyone.slice(0, count.valueAsNumber);
  for (const person of people) person.walk(seconds);
  controls.update(dt);
  square.show(people);
  // Rendering brings the camera's matrices up to date, so it comes first.
  renderer.render(square, camera);

  placer.setObstacles([panel.getBoundingClientRect()]);
  const start = performance.now();
  const tags = placer.place(camera, [innerWidth, innerHeight], dt, people);
  milliseconds += (performance.now() - start - milliseconds) / 10;
  drawTags(overlay.getContext("2d")!, tags, people);

  const shown = tags.filter((tag) => tag.opacity > 0).length;
  countText.textContent = count.value;
  status.textContent = `${shown} tags, placed in ${milliseconds.toFixed(1)} ms`;
});
