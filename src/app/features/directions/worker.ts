import { CancelledError, InputError } from '../../../core/errors.ts';
import { resolveOptions } from '../../../core/options.ts';
import { Pacer } from '../../../core/pacer.ts';
import { scatteringByDirection } from '../../../methods/helmholtz/directions.ts';
import { helmholtz } from '../../../methods/helmholtz/physics.ts';
import { waveSpacesOf } from '../../../methods/helmholtz/solve-multiscale.ts';
import { remembered } from '../../../methods/mhm/macro-cells.ts';
import type { QueryContext } from '../../api.ts';

/** Every 5°, which meets the exact directions of both families. */
const DIRECTIONS = 72;

/** For each family of multipliers, the scattered share at even steps from 0°. */
export type Rose = Partial<Record<'polynomial' | 'oscillating', number[]>>;

const memory = new Map<string, unknown>();

/** A turn of the dial changes nothing here, so a sweep that it interrupts goes on from there. */
export async function rose({ scene, physics, signal }: QueryContext): Promise<Rose> {
  if (!physics?.solution) throw new CancelledError();
  const { problem, solution } = physics;
  const { mesh, conditions, coefficients, settings } = problem;
  const [method] = helmholtz.methods;
  if (problem.physics !== helmholtz || solution.report.method !== method.id) {
    throw new InputError('This plot needs a scene of waves, solved by MHM.');
  }
  if (!conditions.some(({ kind }) => kind === 'absorbing')) {
    throw new InputError('This plot needs an absorbing boundary, for the wave to come in by.');
  }
  const options = resolveOptions(method.options, scene.solver?.options);
  const inputs = [
    mesh,
    coefficients.speed,
    coefficients.density,
    conditions.map(({ kind }) => kind[0]).join(''),
    JSON.stringify([settings.frequency, settings.pml, { ...options, multipliers: '' }]),
  ];
  const found = remembered<Rose>(memory, 'rose', inputs, () => ({}));
  const pacer = new Pacer(signal);
  const differ = mesh.dimension === 2 && Number(options.degree) >= 2;
  for (const family of (['polynomial', 'oscillating'] as const).slice(0, differ ? 2 : 1)) {
    const shares = (found[family] ??= []);
    if (shares.length === DIRECTIONS) continue;
    const spaces = waveSpacesOf({ ...options, multipliers: family });
    const shareAt = await scatteringByDirection(problem, spaces, { pacer });
    for (let k = shares.length; k < DIRECTIONS; k = shares.length) {
      await pacer.checkpoint();
      shares[k] = await shareAt((360 * k) / DIRECTIONS);
    }
  }
  return found;
}
