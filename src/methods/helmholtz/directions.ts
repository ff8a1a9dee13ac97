import { factoriseComplex } from '../../linalg/direct/complex.ts';
import { addScaled } from '../../linalg/vector.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { combine } from '../mhm/engine/condense.ts';
import { assembleGlobal, solveGlobal } from '../mhm/engine/global-system.ts';
import type { MultiscaleContext } from '../mhm/engine/types.ts';
import { MediumSpace } from '../nodal/space.ts';
import { waveMatrix } from './form.ts';
import { waveLoads } from './loads.ts';
import { type Medium, mediumOf, termsIn } from './medium.ts';
import { multiscaleWave, type WaveSpaces } from './multiscale.ts';
import { meanSizes } from './result.ts';

/**
 * The scattered share of an incident wave, as a function of its direction in degrees. In a uniform
 * medium that is the relative L2 error. The local problems are factored once for all directions,
 * without a cure. Other sources are left out.
 */
export async function scatteringByDirection(
  problem: PhysicsProblem,
  spaces: WaveSpaces,
  context: MultiscaleContext = {},
): Promise<(direction: number) => Promise<number>> {
  const silent = withoutSources(problem);
  const lit = (incident: number, direction: number): Medium =>
    mediumOf({ ...silent, settings: { ...problem.settings, incident, direction } });
  const dark = lit(0, 0);
  const plain = { ...spaces, cure: 'none', closedForm: false } as const;
  const { skeleton, patchwork, multiscale } = await multiscaleWave(dark, plain, context);
  const { locals } = multiscale;
  const inverses: ReturnType<typeof factoriseComplex>[] = [];
  const inverseIn = (macro: number): (typeof inverses)[number] => {
    const region = patchwork.regions[macro];
    const { mesh, degree } = region.space;
    return (inverses[macro] ??= factoriseComplex(
      waveMatrix(new MediumSpace(mesh, degree), termsIn(region, dark)),
      { kind: 'symmetric' },
    ));
  };

  return async (direction) => {
    const medium = lit(1, direction);
    const loads = waveLoads(patchwork, medium);
    const system = assembleGlobal({
      locals: locals.map((local, macro) => ({
        ...local,
        load: work(local.responses, loads[macro]),
      })),
      multiplierCount: skeleton.count,
      multipliersOf: (macro) => skeleton.local(macro).multipliers,
    });
    const { values: all } = await solveGlobal(system, context.pacer);
    const values = system.places.map((places, macro) => {
      const coefficients = new Float64Array(2 * places.length).map(
        (_, at) => all[2 * places[at >> 1] + (at % 2)],
      );
      const field = combine(locals[macro], coefficients, false);
      if (loads[macro].some(Boolean)) addScaled(field, 1, inverseIn(macro).solve(loads[macro]));
      return field;
    });
    return meanSizes(medium, { patchwork, values }).scattered;
  };
}

function withoutSources(problem: PhysicsProblem): PhysicsProblem {
  const { coefficients, conditions, mesh } = problem;
  const zeros = (points: Float64Array): Float64Array => new Float64Array((2 * points.length) / 3);
  const source = { ...coefficients.source, values: zeros(mesh.cellCentroids), varies: false };
  return {
    ...problem,
    coefficients: { ...coefficients, source },
    conditions: conditions.map((condition) => ({ ...condition, at: zeros })),
    pointSources: [],
  };
}

/** The product of a complex load with each of a list of fields, without a conjugate. */
function work(fields: Float64Array, load: Float64Array): Float64Array {
  const products = new Float64Array((2 * fields.length) / load.length);
  for (let j = 0, at = 0; j < products.length; j += 2) {
    for (let i = 0; i < load.length; i += 2, at += 2) {
      products[j] += fields[at] * load[i] - fields[at + 1] * load[i + 1];
      products[j + 1] += fields[at] * load[i + 1] + fields[at + 1] * load[i];
    }
  }
  return products;
}
