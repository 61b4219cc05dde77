// Node's `fetch` reads no files.
import { readFile } from "node:fs/promises";
import { init as initFrom, type WasmSource } from "./load.js";

export * from "./index.js";

export async function init(source?: WasmSource): Promise<void> {
  await initFrom(source ?? (await readFile(new URL("native_bg.wasm", import.meta.url))));
}
