// The paper gives neither its meshes, its random numbers nor its figure. These stand in for them.
import Delaunator from 'delaunator';
import { seededRandom } from '../../core/random.ts';
import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';
import { type PlaneData, planeProblem } from '../plane-problem.ts';

export type Medium = 'random' | 'isles';

export interface StandIn {
  readonly mesh: Mesh;
  /** The longest edge. */
  readonly h: number;
  problem(medium: Medium, source?: PlaneData['source']): Problem;
}

const MESH_SEED = 1;
const MEDIUM_SEED = 2;

/** The Delaunay mesh of an n × n grid whose inner nodes move by up to a quarter of a box. */
export function standIn(n: number): StandIn {
  const random = seededRandom(MESH_SEED);
  const points: [number, number][] = [];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      const reach = i % n === 0 || j % n === 0 ? 0 : 0.5;
      const moved = (k: number): number => (k + reach * (random.uniform() - 0.5)) / n;
      points.push([moved(i), moved(j)]);
    }
  }
  const nodes = Int32Array.from(Delaunator.from(points).triangles);
  const coordinates = Float64Array.from(points.flatMap(([x, y]) => [x, y, 0]));
  const mesh = buildMesh({ coordinates, cells: uniformElements(TRIANGLE, nodes) });
  const h = nodes.reduce((longest, node, k) => {
    const [from, to] = [points[node], points[nodes[k % 3 === 2 ? k - 2 : k + 1]]];
    return Math.max(longest, Math.hypot(from[0] - to[0], from[1] - to[1]));
  }, 0);
  const problem: StandIn['problem'] = (medium, source) =>
    planeProblem(mesh, {
      permeability: medium === 'isles' ? isles : twelveDecades(),
      source,
      pressure: (x) => (x === 0 || x === 1 ? 1 - x : undefined),
    });
  return { mesh, h, problem };
}

function twelveDecades(): () => number {
  const random = seededRandom(MEDIUM_SEED);
  return () => 10 ** (-12 * random.uniform() ** 3);
}

/** Four squares of side 1/4, one in the middle of each quadrant. */
function isles(x: number, y: number): number {
  const inBand = (t: number): boolean => Math.abs(Math.abs(t - 0.5) - 0.25) < 0.125;
  if (!inBand(x) || !inBand(y)) return 1;
  return x < 0.5 && y < 0.5 ? 0.5 : 1e-4;
}
