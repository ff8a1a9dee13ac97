import type { Coupling } from '../../problem/fractures.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import { SceneSession, type SceneSummary } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import type { StudyContext } from '../types.ts';
import { CONDUCTIVITY, FractureSeries } from './series.ts';

export interface Setting {
  readonly coupling: Coupling;
  readonly sigma: number;
  /** Squares along each side, each cut in two. */
  readonly n: number;
  /** Cells of a fracture that does not match; n + 1 by default. */
  readonly segments?: number;
  /** Extrudes the problem along z, into tetrahedra. */
  readonly solid?: boolean;
  readonly estimate?: boolean;
}

export interface Run {
  readonly summary: SceneSummary;
  /** L² by the midpoint rule: of h₁, h₂, q₁ and q₂, for unit thickness. */
  readonly errors: readonly number[];
  /** Of the inflow through y = ±1 against the outflow at the tips. */
  readonly gap: number;
}

const THICKNESS = 0.5;

export function testScene({
  coupling,
  sigma,
  n,
  segments = n + 1,
  solid,
  estimate,
}: Setting): Scene {
  const shape = solid
    ? {
        polygon: [
          [-1, 0, 0],
          [1, 0, 0],
          [1, 0, THICKNESS],
          [-1, 0, THICKNESS],
        ],
      }
    : {
        line: [
          [-1, 0],
          [1, 0],
        ],
      };
  const ends = [{ where: 'abs(x) > 0.9999', pressure: 5 }];
  return {
    version: 1,
    title: "Březina's test",
    mesh: solid
      ? {
          grid: [n, n, Math.round(n / 4)],
          origin: [-1, -1, 0],
          size: [2, 2, THICKNESS],
          cell: 'tetrahedron',
        }
      : { grid: [n, n], origin: [-1, -1], size: [2, 2] },
    permeability: 1,
    fractures: {
      coupling,
      cellSize: 2 / segments,
      sets: [
        {
          name: 'fracture',
          ...shape,
          aperture: 1,
          permeability: CONDUCTIVITY,
          exchange: sigma,
          ends,
        },
      ],
    },
    boundary: { ymin: { pressure: 10 }, ymax: { pressure: 10 } },
    solver: {
      method: 'fractured',
      tolerance: 1e-10,
      ...(estimate && { options: { condition: 'estimate' } }),
    },
  };
}

export async function runTest(setting: Setting, { signal }: StudyContext): Promise<Run> {
  const session = new SceneSession();
  const { summary, built, solution } = await session.solve(testScene(setting), { signal });
  const series = new FractureSeries(setting.sigma);
  const [layer, inLayer] = [built.problem.fractures?.layers[0], solution.layers?.[0]];
  if (!layer || !inLayer || !summary.converged)
    return { summary, errors: [NaN, NaN, NaN, NaN], gap: NaN };
  const [h1, q1] = midpointErrors(layer, inLayer, (x) => series.inFracture(x));
  const [h2, q2] = midpointErrors(built.problem, solution, (x, y) => series.inRock(x, y));
  const { flow } = summary;
  return {
    summary,
    errors: [h1, h2, q1, q2].map((error) => error / Math.sqrt(setting.solid ? THICKNESS : 1)),
    gap: Math.abs(1 + (flow.ymin + flow.ymax) / flow['ends of fracture']),
  };
}

/** `exact` gives the head and the flow along x and y. */
function midpointErrors(
  { mesh }: Problem,
  fields: FlowFields,
  exact: (x: number, y: number) => number[],
): number[] {
  const velocities = cellVelocities(mesh, fields.flux, fields.interior);
  let [head, flow] = [0, 0];
  mesh.cellVolumes.forEach((volume, cell) => {
    const [h, ...q] = exact(mesh.cellCentroids[3 * cell], mesh.cellCentroids[3 * cell + 1]);
    head += volume * (fields.pressure[cell] - h) ** 2;
    for (let i = 0; i < 3; i++) flow += volume * (velocities[3 * cell + i] - (q[i] ?? 0)) ** 2;
  });
  return [Math.sqrt(head), Math.sqrt(flow)];
}
