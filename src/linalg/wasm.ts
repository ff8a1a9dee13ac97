const compiled = new Map<string, WebAssembly.Module>();

/** The exports of a module of kernels, given in base64, on this memory. It is compiled once. */
export function instantiate(base64: string, memory: WebAssembly.Memory): unknown {
  let module = compiled.get(base64);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)));
    compiled.set(base64, module);
  }
  return new WebAssembly.Instance(module, { env: { memory } }).exports;
}
