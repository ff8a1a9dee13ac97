import { formatCount, formatNumber } from '../../core/format.ts';
import { maxAbs } from '../../linalg/vector.ts';
import type { OptionValues } from '../../core/options.ts';
import type { PhysicsProblem, PhysicsResult } from '../../problem/physics.ts';
import type { MethodContext } from '../../problem/types.ts';
import { solutionSkeleton } from '../mhm/engine/outline.ts';
import { engineContext } from '../mhm/macro-cells.ts';
import { multiscaleDiagnostics, spacesOf } from '../nodal/multiscale.ts';
import { mediumOf } from './medium.ts';
import { type Cure, multiscaleWave, type WaveSpaces } from './multiscale.ts';
import { waveResult } from './result.ts';

export function waveSpacesOf(options: OptionValues): WaveSpaces {
  return {
    ...spacesOf(options),
    oscillating: options.multipliers === 'oscillating',
    cure: options.cure as Cure,
    damping: Number(options.damping),
    closedForm: options.local === 'exact',
  };
}

export async function solveWaveMultiscale(
  problem: PhysicsProblem,
  context: MethodContext,
): Promise<PhysicsResult> {
  const medium = mediumOf(problem);
  const spaces = { ...waveSpacesOf(context.options), measure: true };
  const solution = await multiscaleWave(medium, spaces, engineContext(context));
  const { multiscale, patchwork, widths, condition } = solution;
  const result = waveResult(medium, solution);
  const notices = [...solution.notices, ...result.notices];
  const wide = widths.filter((width) => width >= 1).length;
  if (wide > 0 && spaces.cure === 'none') {
    notices.push(
      `Macro cells wider than half a wavelength may resonate: ${formatCount(wide)} of ${formatCount(widths.length)} are, ` +
        `by up to ${formatNumber(maxAbs(widths), 3)} times. Choose a cure, or smaller macro cells.`,
    );
  }
  const { bases, partition } = multiscale.skeleton;
  const jagged = partition.faces.filter(({ flat }, face) => bases[face] && !flat).length;
  if (spaces.oscillating && jagged > 0) {
    notices.push(
      `Macro faces that are not straight keep polynomials: ${formatCount(jagged)} here.`,
    );
  }
  return {
    ...result,
    skeleton: solutionSkeleton(
      multiscale,
      (macro, field) => ({
        components: 1,
        values: patchwork.regions[macro].space
          .atCorners(field)
          .values.filter((_, k) => k % 2 === 0),
      }),
      [{ id: 'halfWaves', label: 'Half waves across', at: 'macro', values: widths }],
    ),
    diagnostics: [
      ...multiscaleDiagnostics(solution),
      ...result.diagnostics,
      { id: 'halfWaves', label: 'Most half waves across a macro cell', value: maxAbs(widths) },
      ...(condition > 0
        ? [
            {
              id: 'condition',
              label: 'Worst condition of a cell that may resonate',
              value: condition,
            },
          ]
        : []),
    ],
    notices,
  };
}
