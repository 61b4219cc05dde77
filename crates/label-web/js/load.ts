import load, * as exported from "./native.js";

/** The WebAssembly module: its address, its bytes, or compiled. */
export type WasmSource = string | URL | Response | BufferSource | WebAssembly.Module;

let loading: Promise<unknown> | undefined;
let isLoaded = false;

/** Loads the module, which by default lies beside this file. Await it before all else. It loads only once. */
export async function init(source?: WasmSource): Promise<void> {
  loading ??= load(source === undefined ? undefined : { module_or_path: source });
  try {
    await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
  isLoaded = true;
}

export function native(): typeof exported {
  if (!isLoaded) throw new Error("label-placer is not loaded yet: `await init()` first");
  return exported;
}
