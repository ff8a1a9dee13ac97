import { Pacer } from '../../../core/pacer.ts';
import { gather } from '../../../linalg/vector.ts';
import { alongDirections, continuousBasis, polynomialBasis } from '../../mhm/engine/bases.ts';
import { buildSkeleton } from '../../mhm/engine/skeleton.ts';
import { solveMultiscale } from '../../mhm/engine/solve.ts';
import { forEachPatch } from '../../mhm/engine/traces.ts';
import type { MultiscaleContext, MultiscaleSolution, Skeleton } from '../../mhm/engine/types.ts';
import { enclosuresOf, givenAt, type Hold, holdOf } from '../boundary.ts';
import { type Fluid, fluidOf, ruleOrder } from '../fluid.ts';
import type { SolvedFlow } from '../single-mesh/system.ts';
import { continuousUnknowns } from '../unknowns.ts';
import { addConstraints, checkDegrees, degreeAdvice, idleMultipliers } from './degree-rule.ts';
import type { Layout, Spaces } from './layout.ts';
import type { LocalData } from './local.ts';

export interface MultiscaleFlow extends SolvedFlow {
  readonly layout: Layout;
  readonly spaces: Spaces;
  readonly solution: MultiscaleSolution;
  readonly fluid: Fluid;
  /** What the boundary gives on each patch of each macro cell, as in `LocalData`. */
  readonly given: readonly LocalData['given'][];
}

export function holdsOf({ subdivision, partition }: Layout): (Hold | undefined)[] {
  const conditions = [...new Set(subdivision.scene.conditions)];
  return partition.faces.map(({ kind }) => (kind < 0 ? undefined : holdOf(conditions[kind])));
}

/** An open face has no multipliers, and a slip wall only their normal component. */
export function skeletonOf(layout: Layout, spaces: Spaces): Skeleton {
  const { partition, pieces } = layout;
  const { axes, dimension } = partition.mesh;
  const holds = holdsOf(layout);
  const family = spaces.continuous ? continuousBasis : polynomialBasis;
  const degree = spaces.traceDegree;
  return buildSkeleton(partition, {
    order: ruleOrder(Math.max(spaces.degree, degree)),
    basis(face, index) {
      if (holds[index] === 'traction') return undefined;
      if (holds[index] !== 'slip')
        return family(partition, face, pieces[index], { degree, components: dimension });
      const scalar = family(partition, { ...face, flat: true }, pieces[index], { degree });
      return alongDirections(
        scalar,
        1,
        ({ normal }) => [axes.map((axis) => normal[axis])],
        dimension,
      );
    },
  });
}

/** Araya, Harder, Poza and Valentin's two-level method, on a given layout. */
export async function multiscaleFlow(
  layout: Layout,
  spaces: Spaces,
  context: MultiscaleContext = {},
): Promise<MultiscaleFlow> {
  const { partition, subdivision } = layout;
  const { problem } = subdivision;
  const { mesh } = problem;
  const d = mesh.dimension;
  const skeleton = skeletonOf(layout, spaces);
  checkDegrees(layout, skeleton, spaces);
  const scheme = { degree: spaces.degree, stabilisation: spaces.stabilisation };
  const fluid = fluidOf(problem, ruleOrder(spaces.degree));
  const enclosures = enclosuresOf(problem);
  const constraints = idleMultipliers(layout, skeleton, spaces);
  const conditions = [...new Set(subdivision.scene.conditions)];
  const given: (Float64Array | undefined)[][] = [];

  const solution = await solveMultiscale<LocalData>(
    {
      skeleton,
      local: 'stokes',
      sharedCount: enclosures.count,
      constraintCount: constraints.length,
      terms: (system) => addConstraints(system, constraints),
      advice: degreeAdvice(spaces, d),
      data(macro, { sub: { parents }, traces }) {
        given[macro] = [];
        forEachPatch(traces, ({ side, positions, normal }) => {
          const kind = traces.sideKinds[side];
          given[macro].push(
            kind < 0
              ? undefined
              : givenAt(
                  conditions[kind],
                  positions,
                  mesh.axes.map((axis) => normal[axis]),
                  mesh.axes,
                ),
          );
        });
        return {
          scheme,
          fluid: {
            ...fluid,
            viscosity: gather(fluid.viscosity, 1, parents),
            drag: fluid.drag && gather(fluid.drag, d * d, parents),
            force: gather(fluid.force, d * fluid.forcePoints, parents),
          },
          given: given[macro],
          enclosureCount: enclosures.count,
          enclosure: enclosures.ofCell[parents[0]],
        };
      },
    },
    context,
  );

  const { pair, width } = continuousUnknowns(skeleton.local(0).sub.mesh, scheme);
  const values = new Float64Array(width * mesh.cellCount);
  const { pacer = new Pacer() } = context;
  for (const [macro, { members }] of partition.cells.entries()) {
    await pacer.checkpoint();
    const own = continuousUnknowns(skeleton.local(macro).sub.mesh, scheme).spread(
      solution.field(macro),
    );
    members.forEach((cell, k) =>
      values.set(own.subarray(width * k, width * (k + 1)), width * cell),
    );
  }
  const { unknowns, residual } = solution;
  return {
    flow: { mesh, pair, values },
    unknowns,
    residual,
    layout,
    spaces,
    solution,
    fluid,
    given,
  };
}
