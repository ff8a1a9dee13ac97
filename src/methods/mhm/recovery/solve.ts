import { formatCount } from '../../../core/format.ts';
import type { OptionValues } from '../../../core/options.ts';
import { allIndices } from '../../../mesh/subset.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { MethodContext, MethodResult, Problem } from '../../../problem/types.ts';
import { nestWithin } from '../../nested/nest.ts';
import { nestedProblem } from '../../nested/problem.ts';
import { markBulk } from '../adaptivity.ts';
import { checkSize, primalElement } from '../darcy/setup.ts';
import { byCondition } from '../darcy/skeleton.ts';
import { byLabels, refinedWithLabels } from '../engine/partition.ts';
import { checkMacroCount, engineContext, MAX_MACRO_CELLS, remembered } from '../macro-cells.ts';
import { adapt } from '../stepping.ts';
import { bisected, firstMacroMesh, type MacroMesh, quartered, quarters } from './remeshing.ts';
import { type FineProblem, recoveredResult, referenceError } from './result.ts';
import { runRecovery } from './run.ts';

export function solveRecovered(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const { options, memory } = context;
  const { mesh } = problem;
  const element = primalElement(mesh, options);
  const [l, level] = [Number(options.degree), Number(options.refinement)];
  const settings = {
    l,
    k: element.degree,
    m: l + Number(options.raise),
    weighted: options.means === 'weighted',
    microScale: options.scale === 'micro',
  };
  const first = remembered(
    memory,
    'first macro mesh',
    [mesh, options.macroCells, options.boxes],
    () => firstMacroMesh(mesh, options),
  );
  if (!first.labels) checkMacroCount(first.triangles.cellCount);

  return adapt(problem, context, {
    name: 'recovery',
    first,
    async solve(plan) {
      checkSize(plan.triangles, element, level, 1);
      const fine = fineProblem(problem, plan.triangles, level, memory);
      const partition = remembered(
        memory,
        'macro cells',
        [plan, fine.problem.mesh, problem.boundary.kinds.join('')],
        () =>
          byLabels(fine.problem.mesh, labelsOf(plan, fine, level), {
            jagged: isJagged(mesh, options),
            ...byCondition(fine.problem),
          }),
      );
      const largest = partition.cells.reduce(
        (most, { members }) => Math.max(most, members.length),
        0,
      );
      checkSize(fine.problem.mesh, element, 0, largest);
      const run = await runRecovery(fine.problem, partition, settings, engineContext(context));
      const error = options.reference === 'rt2' ? await referenceError(run, context) : undefined;

      const parts = plan.labels && quarters(mesh, partition, fine.parents);
      const canCut = (macro: number): boolean => !parts || new Set(parts[macro].values()).size > 1;
      const marked = markBulk(run.estimate.indicators, Number(options.bulk), canCut);
      let next: MacroMesh | string = parts
        ? quartered(plan, parts, marked)
        : bisected(plan.triangles, marked);
      if (marked.length === 0) next = 'no macro cell is left to cut';
      else if (partition.cells.length + 3 * marked.length > MAX_MACRO_CELLS) {
        next = `another could make more than ${formatCount(MAX_MACRO_CELLS)} macro cells`;
      }
      return {
        unknowns: run.pressure.run.solution.unknowns,
        estimate: run.estimate,
        next,
        result: () => recoveredResult(problem, fine, run, context, error),
      };
    },
  });
}

function isJagged(mesh: Mesh, { macroCells }: OptionValues): boolean {
  return macroCells !== 'cells' && !(macroCells === 'ells' && mesh.grid);
}

function labelsOf({ labels }: MacroMesh, { parents }: FineProblem, level: number): Int32Array {
  return parents.map((parent, cell) => (labels ? labels[parent] : cell >> (2 * level)));
}

/** The problem on all the local problems' triangles, which make one conforming mesh. */
function fineProblem(
  problem: Problem,
  triangles: Mesh,
  level: number,
  memory: MethodContext['memory'],
): FineProblem {
  const { mesh, links } = problem;
  if (triangles === mesh && level === 0)
    return { problem, parents: allIndices(mesh.cellCount), wellOf: [] };
  const nest = remembered(memory, 'nest', [mesh, triangles, level], () =>
    nestWithin(mesh, level === 0 ? triangles : refinedWithLabels(triangles, level).mesh),
  );
  const shares = links.map((link) =>
    [...nest.parents.keys()]
      .filter((cell) => nest.parents[cell] === link.cell)
      .map((cell) => ({
        ...link,
        cell,
        conductance: (link.conductance * nest.mesh.cellVolumes[cell]) / mesh.cellVolumes[link.cell],
      })),
  );
  const wellOf = shares.flatMap((own, well) => own.map(() => well));
  return {
    problem: nestedProblem(problem, nest, shares.flat()),
    parents: nest.parents,
    nest,
    wellOf,
  };
}
