import { tensorSize } from '../../elements/tensor-field.ts';
import { norm } from '../../linalg/vector.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { locatorOf } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/types.ts';
import { markBulk } from '../../methods/mhm/adaptivity.ts';
import { byCondition } from '../../methods/mhm/darcy/skeleton.ts';
import { byLabels, refinedWithLabels } from '../../methods/mhm/engine/partition.ts';
import { bisected } from '../../methods/mhm/recovery/remeshing.ts';
import { interiorOf, runRecovery } from '../../methods/mhm/recovery/run.ts';
import { FieldSampler } from '../../problem/field-sampler.ts';
import type { FlowFields } from '../../problem/types.ts';
import type { SceneResult } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { planeProblem } from '../plane-problem.ts';
import { atMost, plotted, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';

const SIZE = [1200, 2200];
const PROFILE_POINTS = 400;

/** Stands in for layer 36 of SPE10, on its grid. */
export const CHANNELS: Scene = {
  version: 1,
  title: 'Channels',
  mesh: { grid: [60, 220], size: SIZE, cell: 'quadrilateral' },
  permeability: { channels: { seed: 1, count: 3, width: 100, angle: 90, inside: 100, outside: 1 } },
  boundary: { ymin: { pressure: 1 }, ymax: { pressure: 0 } },
};

/** The pressure along the diagonal from the origin. */
function profileOf(
  mesh: Mesh,
  fields: Pick<FlowFields, 'pressure' | 'flux' | 'interior'>,
): Float64Array {
  const sampler = new FieldSampler(mesh, fields);
  const local = new Float64Array(3);
  return new Float64Array(PROFILE_POINTS).map((_, k) => {
    const share = (k + 0.5) / PROFILE_POINTS;
    const cell = locatorOf(mesh).find(Float64Array.of(share * SIZE[0], share * SIZE[1], 0), local);
    sampler.moveTo(cell);
    return fields.pressure[cell] + sampler.rise(local);
  });
}

/**
 * Section 6.2, from 512 macro triangles of four elements each until there are `unknowns`. Each
 * element takes the K of the fine solution's mesh at its centroid.
 */
export async function* adaptiveRows(
  fine: SceneResult,
  unknowns: number,
  { pacer }: StudyContext,
): AsyncIterable<StudyRow> {
  const { mesh: rock, permeability } = fine.built.problem;
  const reference = profileOf(rock, fine.solution);
  const local = new Float64Array(3);
  const data = {
    permeability: (x: number, y: number) =>
      tensorSize(permeability, locatorOf(rock).find(Float64Array.of(x, y, 0), local), rock.axes),
    pressure: (_: number, y: number) => (y === 0 ? 1 : y === SIZE[1] ? 0 : undefined),
  };
  async function solveOn(
    macroMesh: Mesh,
  ): Promise<{ count: number; bound: number; profile: number; indicators: Float64Array }> {
    const { mesh, labels } = refinedWithLabels(macroMesh, 1);
    const problem = planeProblem(mesh, data);
    const partition = byLabels(mesh, labels, byCondition(problem));
    const settings = { l: 0, k: 2, m: 2, weighted: false, microScale: false };
    const { pressure, estimate } = await runRecovery(problem, partition, settings, {
      pacer,
      workers: 0,
    });
    const means = mesh.cellVolumes.map((_, cell) => pressure.mean(pressure.values, cell));
    const own = profileOf(mesh, {
      pressure: means,
      flux: new Float64Array(0),
      interior: interiorOf(pressure),
    });
    const profile = norm(own.map((value, k) => value - reference[k])) / Math.sqrt(PROFILE_POINTS);
    return {
      count: pressure.run.solution.unknowns,
      bound: estimate.total,
      profile,
      indicators: estimate.indicators,
    };
  }
  const uniform = (n: number): Mesh =>
    buildMesh(gridSource({ grid: [n, n], size: SIZE, cell: 'triangle' }));

  let macroMesh = uniform(16);
  const first = await solveOn(macroMesh);
  let last = first;
  for (;;) {
    yield plotted(
      shown(`Adaptive, ${last.count} unknowns: bound`, last.bound),
      'adaptive',
      'adaptive',
      last.count,
    );
    if (last.count >= unknowns) break;
    macroMesh = bisected(macroMesh, markBulk(last.indicators, 0.5)).triangles;
    last = await solveOn(macroMesh);
  }
  // A uniform mesh has five unknowns for each square.
  const rival = await solveOn(uniform(Math.ceil(Math.sqrt(last.count / 5))));
  yield plotted(
    shown(`Uniform, ${rival.count} unknowns: bound`, rival.bound),
    'adaptive',
    'uniform',
    rival.count,
  );
  yield atMost('Adaptive: last bound over the first', last.bound / first.bound, 1, 'published');
  yield atMost(
    'Adaptive: last error of the profile over the first',
    last.profile / first.profile,
    1,
    'published',
  );
  yield atMost(
    'Adaptive: last bound over the uniform one',
    last.bound / rival.bound,
    1,
    'published',
  );
}
