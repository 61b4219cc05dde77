import type { Pair, TagObject } from "label-placer";
import * as THREE from "three";

const NAMES = "Ash Birch Cedar Elm Fern Hazel Ivy Juniper Laurel Maple Olive Rowan Sage Willow Yew".split(" ");
const GOLDEN_ANGLE = 2.399963;
/** In degrees. It gives nine colours, and on the spiral no neighbours' ids differ by a multiple of nine. */
const HUE_STEP = 40;
const WIDTH = 0.5;
const HEIGHT = 1.75;

/** Someone who strolls in a circle. Later ones live further out, so the crowd is always as dense. */
export class Person implements TagObject {
  readonly position = new THREE.Vector3();
  readonly extent = new THREE.Vector3(WIDTH, HEIGHT, WIDTH);
  readonly tagSize: Pair = [92, 22];
  readonly name: string;
  readonly colour: THREE.Color;

  constructor(readonly id: number) {
    this.name = `${NAMES[id % NAMES.length]} ${id + 1}`;
    this.colour = new THREE.Color().setHSL(((id * HUE_STEP) % 360) / 360, 0.6, 0.3);
  }

  walk(seconds: number): void {
    const distance = 1.5 * Math.sqrt(this.id);
    const bearing = this.id * GOLDEN_ANGLE;
    const turn = this.id + seconds * (((this.id * 7) % 9) - 4) * 0.1;
    const x = distance * Math.cos(bearing) + Math.cos(turn);
    const z = distance * Math.sin(bearing) + Math.sin(turn);
    this.position.set(x, 0, z);
  }
}

/** A square, and up to `most` people on it. */
export class Square extends THREE.Scene {
  #bodies: THREE.InstancedMesh;

  constructor(most: number) {
    super();
    const body = new THREE.CapsuleGeometry(WIDTH / 2, HEIGHT - WIDTH, 4, 10).translate(0, HEIGHT / 2, 0);
    this.#bodies = new THREE.InstancedMesh(body, new THREE.MeshLambertMaterial(), most);
    this.#bodies.frustumCulled = false;
    // The first call makes the buffer of colours, for as many as there are then.
    this.#bodies.setColorAt(0, new THREE.Color());

    const sun = new THREE.DirectionalLight("white", 1.5);
    sun.position.set(3, 8, 5);
    this.background = new THREE.Color("#e6ecf2");
    this.fog = new THREE.Fog(this.background, 30, 90);
    this.add(this.#bodies, sun, new THREE.HemisphereLight("white", "#8892a0", 2));
    this.add(new THREE.GridHelper(160, 80, "#c3ccd6", "#c3ccd6"));
  }

  show(people: readonly Person[]): void {
    const matrix = new THREE.Matrix4();
    for (const [index, person] of people.entries()) {
      this.#bodies.setMatrixAt(index, matrix.setPosition(person.position));
      this.#bodies.setColorAt(index, person.colour);
    }
    this.#bodies.count = people.length;
    this.#bodies.instanceMatrix.needsUpdate = true;
    this.#bodies.instanceColor!.needsUpdate = true;
  }
}
