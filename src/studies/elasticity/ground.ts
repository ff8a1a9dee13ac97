// A stand-in for the paper's slice of the HPC4E model, whose layers it does not give. SI units.
import { seededRandom } from '../../core/random.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import { conformingDisplacement } from '../../methods/elasticity/conforming.ts';
import { bodyOf } from '../../methods/elasticity/form.ts';
import { multiscaleDisplacement } from '../../methods/elasticity/multiscale.ts';
import { elasticity } from '../../methods/elasticity/physics.ts';
import { imbalanceOf, nodalTractions } from '../../methods/elasticity/tractions.ts';
import { boxLabels } from '../../methods/mhm/engine/partition.ts';
import { coarseMesh } from '../../methods/nodal/coarse.ts';
import { relativeDistance } from '../../methods/nodal/fields.ts';
import { wholeMesh } from '../../methods/nodal/patchwork.ts';
import { type Formula, physicsProblem } from '../physics-problem.ts';
import { atLeast, atMost, near, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';

const [WIDTH, DEPTH] = [10_000, 4480.78];
const LAYERS = 16;
const CLAY = { young: 15e6, poisson: 0.49, density: 1760 };

/** The hills are straight between 33 points, and only the top eighth is stretched to follow them. */
function groundMesh(across: number): Mesh {
  const source = gridSource({ grid: [across, across / 2], size: [WIDTH, DEPTH], cell: 'triangle' });
  const x = source.coordinates;
  const hill = (k: number): number => 0.3 * Math.sin(0.45 * k) + 0.12 * Math.sin(1.3 * k);
  for (let at = 0; at < x.length; at += 3) {
    const along = (32 * x[at]) / WIDTH;
    const [k, share] = [Math.floor(along), along % 1];
    const above = Math.max(0, x[at + 1] - (7 / 8) * DEPTH);
    x[at + 1] += above * ((1 - share) * hill(k) + share * hill(k + 1));
  }
  return buildMesh(source);
}

/** Wavy layers, of which the fourth and the twelfth from the top are clay. */
function layeredRock(): Record<keyof typeof CLAY, Formula> {
  const random = seededRandom(1);
  const layers = Array.from({ length: LAYERS }, (_, k) => {
    const rock = {
      young: 5e9 + 55e9 * random.uniform(),
      poisson: 0.25,
      density: 2000 + 700 * random.uniform(),
    };
    const [phase, waves] = [2 * Math.PI * random.uniform(), 1 + 2 * random.uniform()];
    const floor = (x: number): number =>
      DEPTH * (1 - (k + 1) / LAYERS) +
      120 * Math.sin((5 * x) / WIDTH) +
      50 * Math.sin((2 * Math.PI * waves * x) / WIDTH + phase);
    return { ...(k === 3 || k === 11 ? CLAY : rock), floor };
  });
  const property =
    (name: keyof typeof CLAY): Formula =>
    (x, out) => {
      out[0] = (layers.find(({ floor }) => x[1] > floor(x[0])) ?? layers[LAYERS - 1])[name];
    };
  return { young: property('young'), poisson: property('poisson'), density: property('density') };
}

/** Section 6.3: ground under its own weight, clamped at its base. */
export async function* layeredGround({ full, pacer }: StudyContext): AsyncIterable<StudyRow> {
  const mesh = groundMesh(64);
  // The reference has the local degree too, so that only the skeleton sets the two apart.
  const localDegree = full ? 5 : 3;
  const body = bodyOf(
    physicsProblem(elasticity, mesh, {
      coefficients: { ...layeredRock(), gravity: [0, -9.8, 0] },
      condition: (centre) => [centre[1] === 0 ? 'displacement' : 'free'],
    }),
  );
  const name = 'Layered ground (stand-in)';
  const reference = await conformingDisplacement(body, wholeMesh(mesh, localDegree, 2), pacer);
  yield shown(`${name}: unknowns of the P${localDegree} reference`, reference.unknowns);
  const spaces = { degree: 3, localDegree, pieces: 2, clampLocally: true };
  const multiscale = await multiscaleDisplacement(
    body,
    { ...spaces, macroCells: boxLabels(mesh, [16, 8]) },
    { pacer, workers: 0 },
  );
  yield near(`${name}: unknowns of MHM`, multiscale.unknowns, 4048, 0, 'published');
  const imbalance = imbalanceOf(multiscale, nodalTractions(multiscale));
  yield atMost(`${name}: worst net force or moment`, imbalance, 1e-10, 'exact');
  const error = relativeDistance(multiscale, reference, 3);
  yield atMost(`${name}: L2 distance of MHM from the reference`, error, 0.05, 'published');
  const patchwork = coarseMesh(mesh, groundMesh(32), 1, 2, 2);
  const coarse = await conformingDisplacement(body, patchwork, pacer);
  yield shown(`${name}: unknowns of coarse P2`, coarse.unknowns);
  const coarseError = relativeDistance(coarse, reference, 3);
  yield atLeast(
    `${name}: L2 distance of coarse P2, against MHM’s`,
    coarseError,
    error,
    'published',
  );
}
