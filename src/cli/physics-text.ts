import { formatCount, formatNumber } from '../core/format.ts';
import type { PhysicsSceneResult } from '../scene/session.ts';

const DIGITS = 7;

/** The rows of the summary that `darcylab solve` prints for a physics other than Darcy's. */
export function physicsRows({ summary, problem, solution }: PhysicsSceneResult): string[][] {
  const { physics } = problem;
  const { report } = solution;
  const { iterations, massImbalance, seconds } = summary;
  const exact = (value: number): string => formatNumber(value, DIGITS);
  const listed = (value: number | readonly number[]): string =>
    typeof value === 'number' ? exact(value) : `(${value.map(exact).join(', ')})`;
  return [
    ['physics', physics.label],
    ['status', summary.status + (iterations ? ` after ${formatCount(iterations)} iterations` : '')],
    ['method', summary.method],
    ['size', `${formatCount(summary.cells)} cells, ${formatCount(summary.unknowns)} unknowns`],
    ['residual', formatNumber(summary.residual, 2)],
    ...(massImbalance === undefined ? [] : [['mass imbalance', formatNumber(massImbalance, 2)]]),
    ...report.fields.map(({ id, type, role }) => {
      const { min, max, mean } = summary.fields[id];
      const size =
        type === 'complex' ? ', real part' : role === 'stress' ? ', von Mises' : ', size';
      const name = type === 'scalar' ? id : id + size;
      return [name, `${exact(min)} to ${exact(max)}, mean ${exact(mean)}`];
    }),
    ...report.totals.map(({ label, value }) => [label, exact(value)]),
    ...Object.entries(report.boundaries).map(([name, value]) => [
      `  ${physics.boundaryTotal?.label}, ${name}`,
      listed(value),
    ]),
    ...report.diagnostics.map(({ label, value }) => [label, exact(value)]),
    ...(report.adaptation ?? []).map(({ unknowns, estimate }, step) => [
      `  step ${step}`,
      `${formatCount(unknowns)} unknowns, estimate ${formatNumber(estimate)}`,
    ]),
    [
      'seconds',
      `${formatNumber(seconds.read, 2)} to read, ${formatNumber(seconds.solve, 2)} to solve`,
    ],
  ];
}
