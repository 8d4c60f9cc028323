import variant from '@jitl/quickjs-wasmfile-release-sync';
import wasmUrl from '@jitl/quickjs-wasmfile-release-sync/wasm?url';
import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSWASMModule } from 'quickjs-emscripten-core';

let compiled: WebAssembly.Module | undefined;

/** A fresh QuickJS that lives in `wasmMemory`. */
export async function instantiateQuickJs(wasmMemory: WebAssembly.Memory): Promise<QuickJSWASMModule> {
  compiled ??= await WebAssembly.compile(await (await fetch(wasmUrl)).arrayBuffer());
  return newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmModule: compiled, wasmMemory }));
}
