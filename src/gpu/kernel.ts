import { messageOf } from '../core/errors.ts';
import { AcceleratorError } from '../linalg/correction.ts';
import type { DeviceArray } from './buffers.ts';

/** A kernel with its arrays bound, ready to be encoded any number of times. */
export interface Dispatch {
  readonly name: string;
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  readonly groups: number;
  /**
   * The size of every array that the kernel reads, plus that of every array that it writes:
   * the traffic to memory if caches catch all repeated reads.
   */
  readonly bytes: number;
}

interface Binding {
  readonly name: string;
  readonly index: number;
  readonly type: GPUBufferBindingType;
  /** 1 for an array that is read or written, 2 for both, 0 for what is not an array. */
  readonly crossings: number;
}

const DECLARATION = /@binding\((\d+)\) var<([\w, ]+)> (\w+):/g;
const BINDING_TYPES: Readonly<Record<string, GPUBufferBindingType>> = {
  uniform: 'uniform',
  'storage, read': 'read-only-storage',
  'storage, read_write': 'storage',
};

/** A compute shader whose buffers are bound by the names that its source gives them. */
export class Kernel {
  private readonly device: GPUDevice;
  private readonly pipeline: GPUComputePipeline;
  private readonly layout: GPUBindGroupLayout;
  private readonly bindings: readonly Binding[];

  private constructor(device: GPUDevice, pipeline: GPUComputePipeline, bindings: Binding[]) {
    this.device = device;
    this.pipeline = pipeline;
    this.layout = pipeline.getBindGroupLayout(0);
    this.bindings = bindings;
  }

  /** WGSL has no includes, so a kernel is several sources joined. */
  static async compile(device: GPUDevice, label: string, sources: string[]): Promise<Kernel> {
    const code = sources.join('\n');
    const bindings = findBindings(code);
    const entries = bindings.map(({ index, type }) => ({
      binding: index,
      visibility: GPUShaderStage.COMPUTE,
      buffer: { type },
    }));
    const bindGroupLayouts = [device.createBindGroupLayout({ label, entries })];
    try {
      const pipeline = await device.createComputePipelineAsync({
        label,
        layout: device.createPipelineLayout({ bindGroupLayouts }),
        compute: { module: device.createShaderModule({ label, code }), entryPoint: 'main' },
      });
      return new Kernel(device, pipeline, bindings);
    } catch (error) {
      const cause = messageOf(error).split('\n')[0];
      throw new AcceleratorError(`the kernel "${label}" did not compile (${cause})`);
    }
  }

  bind(arrays: Readonly<Record<string, DeviceArray>>, groups: number): Dispatch {
    const { device, pipeline, layout, bindings } = this;
    const entries = bindings.map(({ name, index }) => ({
      binding: index,
      resource: { buffer: arrays[name].buffer, size: arrays[name].bytes },
    }));
    return {
      name: pipeline.label,
      pipeline,
      bindGroup: device.createBindGroup({ label: pipeline.label, layout, entries }),
      groups,
      bytes: bindings.reduce((sum, { name, crossings }) => sum + crossings * arrays[name].bytes, 0),
    };
  }
}

function findBindings(source: string): Binding[] {
  const code = source.replaceAll(/\/\/.*/g, '');
  return Array.from(code.matchAll(DECLARATION), ([, index, space, name]) => {
    const uses = code.matchAll(new RegExp(`\\b${name}\\[[^\\]]*\\]( [-+]?= )?`, 'g'));
    const assignments = Array.from(uses, (use) => use[1]?.trim());
    const read = assignments.some((assignment) => assignment !== '=');
    const written = assignments.some(Boolean);
    const crossings = Number(read) + Number(written);
    return { name, index: Number(index), type: BINDING_TYPES[space], crossings };
  });
}
