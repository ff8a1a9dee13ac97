import type { Average } from '../../methods/upscaling/average-names.ts';
import type { SceneSummary } from '../summary.ts';
import type { Scene } from '../types.ts';

/** docs/methods/upscaling.md describes each key. */
export interface UpscaleSettings {
  /** Coarse blocks along each axis. Without it the whole scene is one periodic cell. */
  readonly grid?: readonly number[];
  /** Takes the ring round this well as the cell, out to `radius`. */
  readonly well?: string;
  readonly radius?: number;
  /** Rounds of halving the bricks of the cell problems. */
  readonly refine?: number;
  /** Cuts the bricks into two triangles or five tetrahedra, whatever the scene's cells are. */
  readonly simplices?: boolean;
  /** Whose tensors are taken; mixed by default. */
  readonly elements?: 'mixed' | 'nodal';
  /** Solves once on the whole domain, and takes this average over each block. */
  readonly global?: Average;
}

/** Tensors are rows along the mesh's axes, or along r, φ and z round a well, in the scene's units. */
export interface UpscaledBlock {
  readonly centre: readonly number[];
  readonly tensor: number[][];
  /** By mixed and by nodal elements. Global upscaling has no bounds. */
  readonly lower?: number[][];
  readonly upper?: number[][];
}

export interface BlockTensors {
  /** The names of the tensors' axes. */
  readonly axes: readonly string[];
  /** Along the first axis fastest. Those that are mostly outside the domain are left out. */
  readonly blocks: readonly UpscaledBlock[];
  /** The widest relative gap between the bounds of a principal value. */
  readonly gap?: number;
  readonly converged: boolean;
  /** Of all the cell problems, and how many of them ran on WebGPU. */
  readonly iterations: number;
  readonly gpuIterations: number;
  readonly notices: readonly string[];
}

export interface FlowComparison {
  readonly fine: SceneSummary;
  readonly coarse: SceneSummary;
  /** Coarse over fine outflow, less one. */
  readonly flowError: number;
  /** The root mean square over the blocks of the error in pressure, over the fine range. */
  readonly pressureError: number;
}

export interface Upscaling extends BlockTensors {
  /** With a `grid`: the coarse scene, which needs no other file, and its flow beside the fine one. */
  readonly scene?: Scene;
  readonly comparison?: FlowComparison;
}
