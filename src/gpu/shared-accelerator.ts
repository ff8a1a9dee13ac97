import type { GpuAccelerator } from './accelerator.ts';

let opening: Promise<GpuAccelerator> | undefined;

/** One device serves every solve, until it fails. */
export async function sharedAccelerator(): Promise<GpuAccelerator> {
  const known = opening;
  const accelerator = await known?.catch(() => undefined);
  if (accelerator && !accelerator.gpu.failure) return accelerator;
  // Another solve may have begun to replace it meanwhile.
  if (opening && opening !== known) return opening;
  // The kernels are imported as text, which only a bundler can do: Node never gets this far.
  opening = import('./accelerator.ts').then(({ GpuAccelerator }) => GpuAccelerator.open());
  return opening;
}
