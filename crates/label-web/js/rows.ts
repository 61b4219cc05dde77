// Checks what users give, and packs it for the native half.

/** Two numbers: x and y, or a width and a height. */
export type Pair = readonly [number, number];

/** A point in the world, such as three.js's `Vector3`. */
export type Vector = readonly [number, number, number] | { readonly x: number; readonly y: number; readonly z: number };

/** A rectangle in pixels from the top left corner, such as a `DOMRect`. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export function refuse(name: string, value: unknown, wanted: string): never {
  const shown = typeof value === "string" ? `"${value}"` : Array.isArray(value) ? `[${value}]` : String(value);
  throw new TypeError(`\`${name}\` is ${shown}, but must be ${wanted}`);
}

/** Any number: the placers give no label to what is not finite. */
export function number(name: string, value: unknown): number {
  return typeof value === "number" ? value : refuse(name, value, "a number");
}

export function finite(name: string, value: number): number {
  return Number.isFinite(value) ? value : refuse(name, value, "a finite number");
}

export function id(value: number): number {
  return Number.isSafeInteger(value) ? value : refuse("id", value, "a whole number");
}

export function priority(value = 0): number {
  return Number.isNaN(number("priority", value)) ? refuse("priority", value, "a number") : value;
}

export function numbers(name: string, values: ArrayLike<number>, count: number): number[] {
  if (values?.length !== count) refuse(name, values, `${count} numbers`);
  return Array.from(values, (value) => number(name, value));
}

export function pair(name: string, values: Pair): Pair {
  if (values?.length !== 2) refuse(name, values, "2 numbers");
  return [number(name, values[0]), number(name, values[1])];
}

export function finitePair(name: string, values: Pair): Pair {
  const [x, y] = pair(name, values);
  return [finite(name, x), finite(name, y)];
}

export function length(name: string, value: number): number {
  return number(name, value) >= 0 && value < Infinity ? value : refuse(name, value, "finite and not negative");
}

export function flag(name: string, value = false): boolean {
  return typeof value === "boolean" ? value : refuse(name, value, "true or false");
}

export function lengths<T extends readonly number[]>(name: string, values: T): T {
  const areUsable = values.every((value) => value >= 0 && value < Infinity);
  return areUsable ? values : refuse(name, values, "finite and not negative");
}

export function size(name: string, values: Pair): Pair {
  return lengths(name, pair(name, values));
}

export function vector(name: string, value: Vector): number[] {
  if (typeof value !== "object" || value === null) refuse(name, value, "a vector");
  return numbers(name, "x" in value ? [value.x, value.y, value.z] : value, 3);
}

export function area({ left, top, width, height }: Area): number[] {
  return [number("left", left), number("top", top), number("width", width), number("height", height)];
}

/** Calls `visit` on each item. An error says which item it is about. */
export function each<T>(name: string, items: readonly T[], visit: (item: T, index: number) => void): void {
  if (!Array.isArray(items)) refuse(name, items, "an array");
  for (const [index, item] of items.entries()) {
    try {
      visit(item, index);
    } catch (cause) {
      throw cause instanceof TypeError ? new TypeError(`${name}[${index}]: ${cause.message}`, { cause }) : cause;
    }
  }
}

/** One row for each item. */
export function pack<T>(
  name: string,
  items: readonly T[],
  columns: number,
  row: (item: T) => readonly number[],
): Float64Array {
  const packed = new Float64Array(Array.isArray(items) ? items.length * columns : 0);
  each(name, items, (item, index) => packed.set(row(item), index * columns));
  return packed;
}

export function packObstacles(obstacles: readonly Area[]): Float64Array {
  return pack("obstacles", obstacles, 4, ({ left, top, width, height }) => [
    finite("left", left),
    finite("top", top),
    ...size("width, height", [width, height]),
  ]);
}

/** Reads a result's numbers in turn. */
export class Reader {
  #values: ArrayLike<number>;
  #index = 0;

  constructor(values: ArrayLike<number>) {
    this.#values = values;
  }

  number(): number {
    return this.#values[this.#index++]!;
  }

  pair(): Pair {
    return [this.number(), this.number()];
  }

  area(): Area {
    return { left: this.number(), top: this.number(), width: this.number(), height: this.number() };
  }
}

/** Settings as JSON, under the names that config files use. */
export function settings(options: object): string {
  const entries = Object.entries(options).map(([key, value]) => [
    key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
    typeof value === "number" ? finite(key, value) : value,
  ]);
  return JSON.stringify(Object.fromEntries(entries));
}

export function policyBytes(policy?: Uint8Array): Uint8Array | undefined {
  return policy === undefined || policy instanceof Uint8Array ? policy : refuse("policy", policy, "a Uint8Array");
}

export function text(name: string, value: string): string {
  return typeof value === "string" ? value : refuse(name, value, "a string");
}
