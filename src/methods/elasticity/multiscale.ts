// Gomes, Pereira and Valentin, "The MHM method for elasticity on polytopal meshes". The engine's
// multiplier is -σ n, the opposite of the paper's.
import { InputError } from '../../core/errors.ts';
import { multiply } from '../../linalg/sparse.ts';
import { addScaled, dot } from '../../linalg/vector.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { alongDirections, polynomialBasis, rigidBasis } from '../mhm/engine/bases.ts';
import { solveAgain } from '../mhm/engine/local-solver.ts';
import { solveMultiscale } from '../mhm/engine/solve.ts';
import type { MultiscaleContext } from '../mhm/engine/types.ts';
import { essentialOn } from '../nodal/essential.ts';
import { traceMoments } from '../nodal/loads.ts';
import {
  basesOf,
  type Layout,
  layOut,
  type MultiscaleField,
  type Needs,
  partitionOf,
  type Spaces,
} from '../nodal/multiscale.ts';
import { appliedForces, type Body, moduliIn } from './form.ts';
import type { ElasticData } from './local.ts';

export interface ElasticSpaces extends Spaces {
  /** The traces of rigid motions in place of polynomials. */
  readonly minimal?: boolean;
  /** Whether given displacements are built into the local spaces, and get no multipliers. */
  readonly clampLocally?: boolean;
}

/** The kinds of macro face on the boundary. Given tractions and free faces are one. */
const KINDS = ['displacement', 'roller'];
const [HELD, ROLLER, LOADED] = [0, 1, 2];

function tractionBasis({ mesh }: PhysicsProblem, spaces: ElasticSpaces): Needs['basis'] {
  const { minimal, clampLocally } = spaces;
  const { axes, dimension: d } = mesh;
  const degree = minimal ? 1 : spaces.degree;
  if (degree < 1) {
    throw new InputError(
      'tractions of degree 0 carry no moment, so the macro cells could pivot about the middles of their faces. Use a degree of at least 1, or the traces of rigid motions.',
    );
  }
  return (partition, face, pieces) => {
    if (face.kind === LOADED || (face.kind === HELD && clampLocally)) return undefined;
    if (face.kind === ROLLER) {
      const scalar = polynomialBasis(partition, face, pieces, { degree });
      return alongDirections(scalar, 1, ({ normal }) => [axes.map((axis) => normal[axis])], d);
    }
    return minimal
      ? rigidBasis(partition, face, pieces)
      : polynomialBasis(partition, face, pieces, { degree, components: d });
  };
}

/** The size of the global system, found without any local problem. */
export function countUnknowns(problem: PhysicsProblem, spaces: ElasticSpaces): number {
  const partition = partitionOf(problem, spaces, KINDS);
  const { cells, faces, mesh } = partition;
  const floating = cells.filter(
    (cell) => !spaces.clampLocally || cell.faces.every((face) => faces[face].kind !== HELD),
  );
  return basesOf(partition, spaces, tractionBasis(problem, spaces)).reduce(
    (sum, basis) => sum + (basis?.count ?? 0),
    (floating.length * mesh.dimension * (mesh.dimension + 1)) / 2,
  );
}

function elasticLayout(
  problem: PhysicsProblem,
  spaces: ElasticSpaces,
  memory?: Map<string, unknown>,
): Layout {
  const { minimal, clampLocally, degree } = spaces;
  const needs = {
    components: problem.mesh.dimension,
    basis: tractionBasis(problem, spaces),
    inputs: [minimal, clampLocally],
    extraOrder: 1,
  };
  const partition = partitionOf(problem, spaces, KINDS, memory);
  return layOut(partition, { ...spaces, degree: minimal ? 1 : degree }, needs, memory);
}

export interface MultiscaleDisplacement extends MultiscaleField {
  /** (f, v) and the given tractions, in each macro cell. */
  readonly loads: readonly Float64Array[];
}

export async function multiscaleDisplacement(
  body: Body,
  spaces: ElasticSpaces,
  context: MultiscaleContext = {},
): Promise<MultiscaleDisplacement> {
  const { problem, holding } = body;
  const { conditions } = problem;
  const layout = elasticLayout(problem, spaces, context.memory);
  const { skeleton, patchwork, advice } = layout;
  const { regions } = patchwork;
  const loads = regions.map((region) => appliedForces(region, body));
  const clamps = regions.map((region) =>
    spaces.clampLocally ? essentialOn(region, conditions, holding) : undefined,
  );
  const multiscale = await solveMultiscale<ElasticData>(
    {
      skeleton,
      local: 'elasticity',
      keepFactors: true,
      advice,
      data: (macro) => ({
        degree: regions[macro].space.degree,
        moduli: moduliIn(regions[macro], body.moduli),
        clamp: clamps[macro],
      }),
      // The paper's (3.9): the global load is the work of the forces on the basis functions.
      terms: ({ locals, unknownsOf, addLoad }) =>
        locals.forEach(({ responses }, macro) => {
          const load = loads[macro];
          const { traces } = skeleton.local(macro);
          const given = traceMoments(regions[macro], traces, conditions, 'displacement', holding);
          unknownsOf(macro).forEach((unknown, j) => {
            const response = responses.subarray(j * load.length, (j + 1) * load.length);
            addLoad(unknown, dot(response, load) + (given[j] ?? 0));
          });
        }),
    },
    context,
  );
  const values = loads.map((load, macro) => {
    const field = multiscale.field(macro);
    const free = load.slice();
    if (clamps[macro]) multiply(clamps[macro].free, load, free);
    addScaled(field, 1, solveAgain(multiscale.locals[macro], free));
    return field;
  });
  const { unknowns, residual } = multiscale;
  return { ...layout, multiscale, values, loads, unknowns, residual };
}
