import { InputError, withPlace } from '../../core/errors.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import { MAX_STEPS } from '../../core/limits.ts';
import { describeCell } from '../../mesh/geometry.ts';
import type { Group } from '../../mesh/types.ts';
import type { Evolution, Frame } from '../../problem/time.ts';
import type { BoundaryData, Problem } from '../../problem/types.ts';
import type { BuiltScene } from '../builder.ts';
import type { Coefficient, Scene, TimeSpec } from '../types.ts';
import { buildBoundary } from './boundary.ts';
import { Sampler, type SamplerOptions } from './coefficients.ts';
import { checkFinite, type Formulas, usesTime } from './formulas.ts';
import { buildSources, type CellValues, type Domain, type Sources } from './rock.ts';
import { addWellRates, type BuiltWell } from './wells.ts';

type Inputs = Pick<SamplerOptions, 'files' | 'formulas' | 'pacer'>;

/** Within these, a storage term neither overflows nor vanishes. */
const STORAGE_RANGE = [1e-100, 1e100];

export interface SceneEvolution extends Evolution {
  wellsAt(time: number): readonly BuiltWell[];
}

/** Equal steps, shortened if need be so that a whole number of them reaches the end. */
export function timeSteps(
  time: TimeSpec,
  formulas: Formulas,
): { end: number; steps: number; notices: string[] } {
  const end = formulas.positive(time.end, 'time.end');
  const step = formulas.positive(time.step, 'time.step');
  const steps = Math.max(1, Math.ceil((end / step) * (1 - 1e-12)));
  if (steps > MAX_STEPS) {
    throw new InputError(
      `time: this would take ${formatNumber(steps)} steps; the limit is ${formatCount(MAX_STEPS)}.`,
    );
  }
  const shortened = Math.abs(steps * step - end) > 1e-9 * end;
  const notice = `The time step was shortened to ${formatNumber(end / steps)}, to finish at the end.`;
  return { end, steps, notices: shortened ? [notice] : [] };
}

/** A coefficient at the centroids. */
export async function sampleCells(
  spec: Coefficient,
  place: string,
  { whole, mesh, cells }: Domain,
  inputs: Inputs,
): Promise<CellValues> {
  const notices: string[] = [];
  const sampler = new Sampler({ ...inputs, mesh: whole, quantity: 'value', notices });
  const values = await sampler.scalars(spec, cells, place);
  return {
    values: checkFinite(values, place, (cell) => `in ${describeCell(mesh, cell)}`),
    notices,
  };
}

export async function buildCapacities(
  spec: Coefficient,
  domain: Domain,
  inputs: Inputs,
): Promise<CellValues> {
  const { mesh } = domain;
  const { values, notices } = await sampleCells(spec, 'storage', domain, inputs);
  const [least, most] = STORAGE_RANGE;
  const capacities = values.map((storage, cell) => {
    if (storage >= least && storage <= most) return storage * mesh.cellVolumes[cell];
    throw new InputError(
      `storage: the value is ${formatNumber(storage)} in ${describeCell(mesh, cell)}; ` +
        `it must be positive, from ${least} to ${most}.`,
    );
  });
  return { values: capacities, notices };
}

/** The parts of the first step's problem that later ones are made from. */
interface Start {
  readonly problem: Problem;
  readonly domain: Domain;
  readonly groups: readonly Group[];
  readonly spread: Sources;
  readonly wells: readonly BuiltWell[];
}

/** Evaluates again, at each time, only what uses t. */
export function changesInTime(
  scene: Scene,
  { problem, domain, groups, spread, wells }: Start,
  inputs: Inputs,
): Pick<SceneEvolution, 'problemAt' | 'wellsAt'> {
  function wellsAt(time: number): readonly BuiltWell[] {
    if (!usesTime(scene.wells)) return wells;
    const formulas = inputs.formulas.at(time);
    return (scene.wells ?? []).map((spec, k) => {
      const formula = 'rate' in spec ? spec.rate : spec.pressure;
      return { ...wells[k], target: formulas.number(formula, `wells[${k}].${wells[k].control}`) };
    });
  }

  async function problemAt(time: number): Promise<Problem> {
    const formulas = inputs.formulas.at(time);
    const rim = usesTime(scene.boundary)
      ? buildBoundary(scene.boundary ?? {}, domain.mesh, groups, formulas)
      : { boundary: problem.boundary, boundaryAt: problem.variation?.boundary };
    checkSameConditions(problem.boundary, rim.boundary);
    const { values, density } = usesTime(scene.source)
      ? await buildSources(scene.source ?? 0, domain, { ...inputs, formulas })
      : spread;
    const now = wellsAt(time);
    const links = problem.links.slice();
    now.forEach(({ control, cells, firstLink, target }, k) => {
      for (let at = firstLink; control === 'pressure' && at < firstLink + cells.length; at++) {
        links[at] = { ...links[at], pressure: links[at].pressure - wells[k].target + target };
      }
    });
    const variation = { source: density, boundary: rim.boundaryAt };
    return {
      ...problem,
      boundary: rim.boundary,
      sources: addWellRates(values, now),
      links,
      variation,
    };
  }

  if (![scene.boundary, scene.source, scene.wells].some(usesTime)) return { wellsAt };
  return {
    wellsAt,
    problemAt: (time) =>
      problemAt(time).catch((error: unknown) =>
        withPlace(`at t = ${formatNumber(time)}`, () => {
          throw error;
        }),
      ),
  };
}

function checkSameConditions(first: BoundaryData, later: BoundaryData): void {
  const same = (kind: number, k: number): boolean =>
    kind === later.kinds[k] && first.conductances[k] === later.conductances[k];
  if (first.kinds.every(same)) return;
  throw new InputError(
    'boundary: pressures and fluxes may change with t, but not a conductance, nor where a condition holds.',
  );
}

export function timeNotices({ permeability, storage, porosity }: Scene): string[] {
  if (![permeability, storage, porosity].some(usesTime)) return [];
  return ['Only boundary values, sources and wells follow t. The rock keeps its values at t = 0.'];
}

/** The scene as it stands at the time of one of its frames. */
export function builtAt(built: BuiltScene, { time, problem }: Frame): BuiltScene {
  const wells = time > 0 ? built.evolution?.wellsAt(time) : undefined;
  return { ...built, problem, wells: wells ?? built.wells };
}
