import { formatCount } from '../../../core/format.ts';
import type { OptionValues } from '../../../core/options.ts';
import { gather } from '../../../linalg/vector.ts';
import { refineUniformly } from '../../../mesh/refine/uniform.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { PhysicsProblem, PhysicsResult } from '../../../problem/physics.ts';
import type { SolutionSkeleton } from '../../../problem/skeleton.ts';
import type { AdaptiveStep, Diagnostic, MethodContext } from '../../../problem/types.ts';
import { ESTIMATE } from '../../mhm/adaptivity.ts';
import { solutionSkeleton } from '../../mhm/engine/outline.ts';
import { evenPieces } from '../../mhm/engine/pieces.ts';
import { engineContext, partitionFor } from '../../mhm/macro-cells.ts';
import { onSimplices, refined, subdivide } from '../subdivision.ts';
import { cellConstants, describeFlow } from '../result.ts';
import { checkSize, continuousUnknowns } from '../unknowns.ts';
import { type Adaptivity, adaptiveSteps, cellLayout, type Step } from './adaptivity.ts';
import { macroBalance } from './balance.ts';
import { cellIndicators } from './estimator.ts';
import { type Layout, partitionOf, type Spaces } from './layout.ts';

/** Adaptivity stops once the cells of the sub-meshes have this many coefficients in all. */
const MAX_ADAPTED_VALUES = 1e6;

function spacesOf({ dimension }: Mesh, options: OptionValues): Spaces {
  const traceDegree = Number(options.degree);
  const single = options.adapt === 'cells' || options.macroCells === 'cells';
  const suited = dimension === 3 && single ? traceDegree + 3 : Math.max(2, traceDegree + 1);
  return {
    degree: Number(options.localDegree) || suited,
    stabilisation: options.local === 'usfem' ? Number(options.stabilisation) : 0,
    traceDegree,
    continuous: options.multipliers === 'continuous',
  };
}

function layoutOf(scene: PhysicsProblem, spaces: Spaces, options: OptionValues): Layout {
  const byCells = options.adapt === 'cells';
  const { macroOf } = partitionFor(
    scene.mesh,
    byCells ? { ...options, macroCells: 'cells' } : options,
  );
  let subdivision = onSimplices(scene);
  const levels = Number(options.refinement);
  checkSize(
    subdivision.problem.mesh.cellCount * 2 ** (levels * scene.mesh.dimension),
    scene.mesh.dimension,
    spaces.degree,
  );
  for (let level = 0; level < levels; level++) {
    subdivision = subdivide(subdivision, refined(subdivision.problem.mesh, refineUniformly));
  }
  if (byCells) return cellLayout(subdivision, spaces);
  const partition = partitionOf(
    subdivision,
    subdivision.parents.map((cell) => macroOf[cell]),
    spaces,
  );
  const pieces = partition.faces.map((face) => evenPieces(partition, face, Number(options.pieces)));
  return { subdivision, partition, pieces };
}

export async function solveStokesMultiscale(
  scene: PhysicsProblem,
  context: MethodContext,
): Promise<PhysicsResult> {
  const { options } = context;
  const adaptivity = { by: options.adapt, threshold: options.threshold } as Adaptivity;
  const adaptation: AdaptiveStep[] = [];
  const notices: string[] = [];
  const spaces = spacesOf(scene.mesh, options);
  let last!: Step;
  for await (last of adaptiveSteps(
    layoutOf(scene, spaces, options),
    spaces,
    adaptivity,
    engineContext(context),
  )) {
    const taken =
      adaptation.push({ unknowns: last.solved.unknowns, estimate: last.estimate.total }) - 1;
    if (taken === options.steps) break;
    if (last.solved.flow.values.length < MAX_ADAPTED_VALUES) continue;
    const cells = formatCount(last.solved.flow.mesh.cellCount);
    notices.push(
      `Adaptivity stopped after ${taken} steps, since the sub-meshes have ${cells} cells.`,
    );
    break;
  }
  const { solved, estimate } = last;
  const { subdivision, partition } = solved.layout;
  const indicators = cellIndicators(solved, estimate);
  return {
    ...describeFlow(subdivision, solved, context.tolerance, {
      fields: { [ESTIMATE]: cellConstants(gather(indicators, 1, partition.macroOf)) },
      diagnostics: diagnose(last),
      notices,
    }),
    adaptation,
    skeleton: drawnSkeleton(last),
  };
}

function diagnose({ solved, estimate }: Step): Diagnostic[] {
  const { solution, layout } = solved;
  const balance = macroBalance(solved);
  return [
    { id: 'macroCells', label: 'Macro cells', value: layout.partition.cells.length },
    { id: 'localSolves', label: 'Local problems solved', value: solution.solved },
    { id: ESTIMATE, label: 'Error estimate', value: estimate.total },
    { id: 'skeletonEstimate', label: 'Its part on the skeleton', value: estimate.skeleton },
    { id: 'localEstimate', label: 'Its part in the sub-meshes', value: estimate.local },
    { id: 'macroImbalance', label: 'Mass imbalance of macro cells', value: balance.mass },
    { id: 'forceImbalance', label: 'Force imbalance of macro cells', value: balance.force },
  ];
}

function drawnSkeleton({ solved: { solution, spaces, layout }, estimate }: Step): SolutionSkeleton {
  const d = layout.partition.mesh.dimension;
  const drawn = solutionSkeleton(
    solution,
    (macro, field) => {
      const { mesh } = solution.skeleton.local(macro).sub;
      const { element, ofCells } = continuousUnknowns(mesh, spaces).velocity;
      const corners = mesh.cells.nodes.map(
        (_, k) => ofCells[element.basis.count * Math.floor(k / (d + 1)) + (k % (d + 1))],
      );
      return { components: d, values: gather(field, d, corners) };
    },
    [
      {
        id: ESTIMATE,
        label: 'Estimate on the skeleton',
        at: 'piece',
        values: estimate.pieces,
        scale: 'log',
      },
      {
        id: ESTIMATE,
        label: 'Estimate in the sub-meshes',
        at: 'macro',
        values: estimate.cells,
        scale: 'log',
      },
    ],
  );
  // A scene's cell that has been refined into several macro cells is given the last of them.
  const macroOf = new Int32Array(layout.subdivision.scene.mesh.cellCount);
  layout.subdivision.parents.forEach(
    (parent, cell) => (macroOf[parent] = layout.partition.macroOf[cell]),
  );
  return { ...drawn, outline: { ...drawn.outline, macroOf } };
}
