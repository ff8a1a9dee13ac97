import { AcceleratorError } from '../linalg/correction.ts';

export interface AdapterFacts {
  readonly name: string;
  /** It runs shaders on the CPU: its timings say nothing about a graphics card. */
  readonly software: boolean;
}

const SOFTWARE_RENDERERS = /swiftshader|llvmpipe|lavapipe|\bwarp\b|basic render/i;

/** A fresh adapter, which is good for one device. The error's message says why there is none. */
export async function findAdapter(): Promise<GPUAdapter> {
  const gpu = globalThis.navigator?.gpu as GPU | undefined;
  if (!gpu) throw new AcceleratorError(whyNoWebGpu());
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new AcceleratorError('the browser offers no graphics adapter');
  return adapter;
}

export function describeAdapter(adapter: GPUAdapter): AdapterFacts {
  // The first browsers with WebGPU have no `info`.
  const info: Partial<GPUAdapterInfo> = adapter.info ?? {};
  const name = info.description || [info.vendor, info.architecture].join(' ').trim();
  return {
    name: name || 'an unnamed adapter',
    software: info.isFallbackAdapter === true || SOFTWARE_RENDERERS.test(name),
  };
}

function whyNoWebGpu(): string {
  const secure = globalThis.isSecureContext as boolean | undefined;
  if (secure === undefined) return 'this is Node, not a browser';
  return secure ? 'this browser does not offer it' : 'it needs a page from https or localhost';
}
