// Chaumont-Frelet and Valentin, "A multiscale hybrid-mixed method for the Helmholtz equation in
// heterogeneous domains". The multiplier is -(1/ρ) ∂u/∂n.
import { InputError } from '../../core/errors.ts';
import { oscillatingBasis, polynomialBasis } from '../mhm/engine/bases.ts';
import { solveMultiscale } from '../mhm/engine/solve.ts';
import { forEachPatch } from '../mhm/engine/traces.ts';
import type { MultiscaleContext } from '../mhm/engine/types.ts';
import { traceMoments } from '../nodal/loads.ts';
import {
  type Layout,
  layOut,
  type MultiscaleField,
  type Needs,
  partitionOf,
  type Spaces,
} from '../nodal/multiscale.ts';
import { waveLoads } from './loads.ts';
import type { WaveData } from './local.ts';
import { admittance, type Medium, termsIn } from './medium.ts';
import { halfWaves, meanBeside, robinFaces } from './resonance.ts';

export type Cure = 'none' | 'modes' | 'damping' | 'robin';

export interface WaveSpaces extends Spaces {
  /** Sines and cosines in place of the higher polynomials, on straight edges. */
  readonly oscillating?: boolean;
  readonly cure?: Cure;
  /** ε over ω H c / L², for a domain of size L. 1 unless given. */
  readonly damping?: number;
  readonly closedForm?: boolean;
  /** Whether to estimate the condition numbers of the cells that could resonate. */
  readonly measure?: boolean;
}

/** The one kind of boundary face that has multipliers. */
const KINDS = ['value'];

function waveLayout(
  { problem, omega, speed }: Medium,
  spaces: WaveSpaces,
  memory?: Map<string, unknown>,
): Layout {
  const { mesh } = problem;
  const { degree, oscillating } = spaces;
  if (oscillating && mesh.dimension > 2) {
    throw new InputError('oscillating multipliers live on edges: use polynomial ones in a solid.');
  }
  const pairs = oscillating ? Math.floor(degree / 2) : 0;
  const basis: Needs['basis'] = (partition, face, pieces) => {
    if (face.kind === KINDS.length) return undefined;
    if (pairs === 0 || !face.flat) return polynomialBasis(partition, face, pieces, { degree });
    const wavenumber = meanBeside(mesh, face, (cell) => omega / speed[cell]);
    const wavenumbers = Array.from(
      { length: pairs },
      (_, n) => wavenumber * Math.cos(((n + 1) * Math.PI) / (2 * pairs + 2)),
    );
    return oscillatingBasis(partition, face, pieces, { degree: degree % 2, wavenumbers });
  };
  const partition = partitionOf(problem, spaces, KINDS, memory);
  const inputs = pairs > 0 ? [omega, speed] : [0];
  const needs = { components: 2, basis, inputs, extraOrder: pairs > 0 ? 2 : 0 };
  return layOut(partition, spaces, needs, memory);
}

export interface MultiscaleWave extends MultiscaleField {
  /** Half waves across each macro cell. */
  readonly widths: Float64Array;
  /** The greatest among those that were measured, or 0. */
  readonly condition: number;
}

export async function multiscaleWave(
  medium: Medium,
  spaces: WaveSpaces,
  context: MultiscaleContext = {},
): Promise<MultiscaleWave> {
  const { conditions } = medium.problem;
  const { cure = 'none' } = spaces;
  const layout = waveLayout(medium, spaces, context.memory);
  const { skeleton, patchwork, advice } = layout;
  const { regions } = patchwork;
  const loads = waveLoads(patchwork, medium);
  const widths = Float64Array.from(regions, (region) => halfWaves(region, medium));
  const absorbs = regions.map(({ rims }) => rims.some((k) => conditions[k]?.kind === 'absorbing'));
  const robin = cure === 'robin' ? robinTerms(layout, medium, absorbs) : undefined;
  const damping = cure === 'damping' ? (spaces.damping ?? 1) * dampingScale(layout, medium) : 0;

  const multiscale = await solveMultiscale<WaveData>(
    {
      skeleton,
      local: 'helmholtz',
      advice,
      data(macro, { traces }) {
        const region = regions[macro];
        const given = [0, 1].map((part) =>
          traceMoments(region, traces, conditions, 'value', { taken: [part], of: 2 }),
        );
        const atRisk = !absorbs[macro] && widths[macro] >= 1;
        return {
          ...termsIn(region, medium, robin?.(macro)),
          degree: region.space.degree,
          damping,
          load: loads[macro],
          traceLoad: new Float64Array(2 * traces.count).map((_, at) => given[at % 2][at >> 1]),
          extractModes: cure === 'modes' && !absorbs[macro],
          closedForm: spaces.closedForm && spaces.degree === 0 && cure === 'none',
          measure: spaces.measure && atRisk,
        };
      },
    },
    context,
  ).catch((error: unknown) => {
    if (!(error instanceof InputError && error.message.startsWith('the local problem')))
      throw error;
    throw new InputError(
      `${error.message} It resonates at this frequency: choose a "cure", or other macro cells.`,
    );
  });
  const { unknowns, residual, locals } = multiscale;
  const values = regions.map((_, macro) => multiscale.field(macro));
  const condition = locals.reduce((worst, { extra }) => Math.max(worst, Number(extra ?? 0)), 0);
  return { ...layout, multiscale, values, unknowns, residual, widths, condition };
}

/** For a macro cell, β on each of its boundary faces: positive where it absorbs. */
function robinTerms(
  { skeleton }: Layout,
  medium: Medium,
  absorbs: readonly boolean[],
): (macro: number) => Float64Array {
  const { mesh, faces, cells } = skeleton.partition;
  const betas = Float64Array.from(
    robinFaces(skeleton.partition, absorbs),
    (sense, face) => sense * meanBeside(mesh, faces[face], (cell) => admittance(medium, cell)),
  );
  return (macro) => {
    const { sub, traces } = skeleton.local(macro);
    const own = new Float64Array(sub.rimFaces.length);
    forEachPatch(traces, ({ rim, side }) => {
      own[rim] = traces.sideSigns[side] * betas[cells[macro].faces[side]];
    });
    return own;
  };
}

/** ω H c / L², which is the paper's ω H in its units. The speed is the median, which paint spares. */
function dampingScale({ skeleton }: Layout, { omega, speed }: Medium): number {
  const { mesh, cells } = skeleton.partition;
  const { min, max } = mesh.bounds;
  const size = Math.max(...max.map((high, axis) => high - min[axis]));
  const volume = mesh.cellVolumes.reduce((sum, own) => sum + own);
  const width = (volume / cells.length) ** (1 / mesh.dimension);
  return (omega * width * speed.slice().sort()[speed.length >> 1]) / size ** 2;
}
