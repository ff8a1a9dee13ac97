import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import type { Mesh } from '../../mesh/types.ts';
import { AVERAGES } from '../../methods/upscaling/average-names.ts';
import { checkAxisCount } from '../build/formulas.ts';
import { requireDarcy } from '../physics/choice.ts';
import type { Scene } from '../types.ts';
import type { UpscaleSettings } from './types.ts';

const MAX_REFINE = 6;

/** Refuses what a field of permeability tensors cannot stand for. The scene need not be valid. */
export function checkScene(scene: Scene): void {
  requireDarcy(scene, 'upscaling');
  if (scene?.fractures !== undefined) {
    throw new InputError(
      'fractures: the cell problems see only the rock, so a scene with fractures cannot be ' +
        'upscaled. Paint them as thin strips of rock instead.',
    );
  }
}

export function checkSettings(settings: UpscaleSettings, mesh: Mesh): void {
  const { grid, well, radius, refine = 0, elements = 'mixed', global } = settings;
  if (mesh.dimension < 2 || mesh.axes.length !== mesh.dimension) {
    throw new InputError(
      'mesh: upscaling needs a plane or a solid, not a line or tilted surfaces.',
    );
  }
  if (!(Number.isInteger(refine) && refine >= 0 && refine <= MAX_REFINE)) {
    throw new InputError(`refine: it must be a whole number from 0 to ${MAX_REFINE}.`);
  }
  if (elements !== 'mixed' && elements !== 'nodal') {
    throw new InputError('elements: it must be "mixed" or "nodal".');
  }
  if (global !== undefined && !AVERAGES.includes(global)) {
    throw new InputError(`global: the average must be one of ${AVERAGES.join(', ')}.`);
  }
  if (global && !grid) throw new InputError('global: it needs a grid of blocks to average over.');
  if (well !== undefined && grid) {
    throw new InputError('well: a ring round a well is one cell, so it takes no grid.');
  }
  if (radius !== undefined && well === undefined) {
    throw new InputError('radius: it needs the name of a well.');
  }
  if (!grid) return;
  if (mesh.joins) {
    throw new InputError('mesh.joins: a coarse grid cannot keep them. Upscale the scene without.');
  }
  if (!Array.isArray(grid) || !grid.every((count) => Number.isInteger(count) && count > 0)) {
    throw new InputError('grid: it must list whole numbers of blocks, each at least 1.');
  }
  checkAxisCount(grid, mesh.dimension, 'grid');
  const blocks = grid.reduce((product: number, count: number) => product * count, 1);
  if (blocks > mesh.cellCount) {
    throw new InputError(
      `grid: ${formatCount(blocks)} blocks are more than the scene's ${formatCount(mesh.cellCount)} cells.`,
    );
  }
}
