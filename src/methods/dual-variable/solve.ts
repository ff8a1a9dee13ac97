import type { Pacer } from '../../core/pacer.ts';
import {
  definiteSpectrum,
  type Interval,
  singularValues,
} from '../../linalg/constrained/spectra.ts';
import { BreakdownError } from '../../linalg/linear-system.ts';
import { maxAbs } from '../../linalg/vector.ts';
import type {
  Diagnostic,
  MethodContext,
  MethodResult,
  NamedField,
  Problem,
} from '../../problem/types.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { reduceByContinuity } from './continuity.ts';
import { solveInPasses } from './passes.ts';
import { through } from './reduction.ts';
import { assembleUnreduced, hybridisation, type Unreduced } from './unreduced.ts';
import { type Prepared, prepareVariant, type VariantSetting } from './variants.ts';

/** The colours of a basis vector span this ratio. */
const FAINTEST = 1e-4;
const ADVICE = 'The variant "continuity-qr" under diagonal scaling is the least upset by the rock.';

export async function solveByDualVariables(
  problem: Problem,
  context: MethodContext,
): Promise<MethodResult> {
  const { options, pacer, memory } = context;
  const mixed = assembleMixed(problem);
  const system = assembleUnreduced(problem);
  await pacer.checkpoint();
  context.onProgress({ stage: 'preconditioning' });
  const setting = { variant: options.variant, scaling: options.scaling, pacer, memory };
  const { solve, unknowns, basis } = await prepareVariant(system, setting as VariantSetting).catch(
    (error: unknown) => brokenDown(error, system),
  );
  const result = await solveInPasses(mixed, through(hybridisation(mixed), solve), context);

  const diagnostics: Diagnostic[] = [];
  if (basis) {
    diagnostics.push(
      { id: 'basisEntries', label: 'Non-zeros of the basis', value: basis.entries },
      { id: 'basisReused', label: 'Basis reused (1 for yes)', value: Number(basis.reused) },
    );
  }
  if (options.spectra === 'on') diagnostics.push(...(await spectra(system, pacer)));
  const best = options.variant === 'continuity-qr' && options.scaling === 'diagonal';
  return {
    ...result,
    unknowns,
    diagnostics,
    named: basis && [basisField(problem, basis.column(Number(options.vector)))],
    notices: result.status === 'converged' || best ? [] : [ADVICE],
  };
}

/** A preconditioner that does not exist leaves a solver that can only say so. */
function brokenDown(error: unknown, { b }: Unreduced): Prepared {
  if (!(error instanceof BreakdownError)) throw error;
  const solution = new Float64Array(b.rowCount + b.columnCount);
  return {
    unknowns: solution.length,
    solve: async () => ({ status: 'breakdown', solution, iterations: 0, notices: [error.message] }),
  };
}

/** The largest flux through each cell's sides, over the largest of all. */
function basisField(
  { mesh: { cellStart, cellVolumes } }: Problem,
  column: Float64Array,
): NamedField {
  const largest = maxAbs(column) || 1;
  const values = cellVolumes.map((_, cell) => {
    let size = FAINTEST;
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
      size = Math.max(size, Math.abs(column[side]) / largest);
    }
    return size;
  });
  return { id: 'basisVector', label: 'Basis vector', at: 'cell', values, scale: 'log' };
}

async function spectra(system: Unreduced, pacer: Pacer): Promise<Diagnostic[]> {
  const intervals: [string, string, Interval][] = [
    ['eigenvalueOfA', 'eigenvalue of A', await definiteSpectrum(system.a, pacer)],
    ['singularOfBC', 'singular value of (B C)', await singularValues(system.b, pacer)],
    [
      'singularOfE',
      'singular value of E',
      await singularValues(reduceByContinuity(system).b, pacer),
    ],
  ];
  return intervals.flatMap(([id, name, [least, greatest]]) => [
    { id: `${id}Min`, label: `Least ${name}`, value: least },
    { id: `${id}Max`, label: `Greatest ${name}`, value: greatest },
  ]);
}
