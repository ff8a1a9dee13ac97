import { formatCount, formatNumber } from '../../core/format.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { describeCell } from '../../mesh/geometry.ts';
import type { MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { imposeFluxes, listOutlets } from '../dual-graph/arcs.ts';
import { type ArcFields, solveOnce } from '../network/solve-once.ts';
import { lump, type Lumping } from './lumping.ts';
import { twoPointSystem } from './network.ts';

/** In degrees. Less changes a flux by under a five-hundredth. */
const HARMLESS_SKEW = 0.1;

export async function solveTwoPoint(
  problem: Problem,
  context: MethodContext,
): Promise<MethodResult> {
  const lumping = lump(problem, context.options.centres === 'circumcentre');
  const system = twoPointSystem(problem, lumping.resistances);
  const recover = (x: SplitVector): ArcFields => twoPointFields(problem, lumping, x);
  const result = await solveOnce(
    problem,
    {
      system,
      numbering: problem.mesh,
      placeOf: (cell) => describeCell(problem.mesh, cell),
      conservative: true,
      recover,
    },
    context,
  );
  return withConsistency(result, lumping);
}

/** Adds what the lumping has to say of its own errors. */
export function withConsistency(
  result: MethodResult,
  { skew, negativeFaces }: Lumping,
): MethodResult {
  const skewedCells = skew.reduce((count, angle) => count + Number(angle > HARMLESS_SKEW), 0);
  const notices = [...result.notices];
  if (skewedCells > 0) {
    notices.push(
      `Two-point fluxes are inconsistent in ${formatCount(skewedCells)} of the cells: mesh and ` +
        `permeability are out of line by up to ${formatNumber(maxAbs(skew), 2)}°. Refining does ` +
        'not remove the error.',
    );
  }
  if (negativeFaces > 0) {
    notices.push(
      `Two-point fluxes are inconsistent at ${formatCount(negativeFaces)} of the edges, where ` +
        'obtuse triangles or anisotropy make the resistance negative. It was raised to nearly zero.',
    );
  }
  return {
    ...result,
    notices,
    named: [{ id: 'skew', label: 'Skew, in degrees', at: 'cell', values: skew }],
    diagnostics: [
      { id: 'largestSkew', label: 'Largest skew, degrees', value: maxAbs(skew) },
      { id: 'skewedCells', label: 'Skewed cells', value: skewedCells },
      { id: 'negativeFaces', label: 'Negative resistances', value: negativeFaces },
    ],
  };
}

export function twoPointFields(
  problem: Problem,
  { resistances, shifts }: Lumping,
  { high, low }: SplitVector,
): ArcFields {
  const { faceCount, faceStart, faceCells, cellStart, cellFaces, faceSign } = problem.mesh;
  const arcFlux = new Float64Array(resistances.length);
  for (let face = 0; face < faceCount; face++) {
    const from = faceCells[faceStart[face]];
    const to = faceCells[faceStart[face + 1] - 1];
    arcFlux[face] = (high[from] - high[to] + (low[from] - low[to])) / resistances[face];
  }
  for (const { arc, cell, pressure } of listOutlets(problem)) {
    arcFlux[arc] = (high[cell] - pressure + low[cell]) / resistances[arc];
  }
  imposeFluxes(problem, arcFlux);
  const pressure = high.map((atCentre, cell) => {
    let mean = atCentre;
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
      mean += shifts[side] * faceSign[side] * arcFlux[cellFaces[side]];
    }
    return mean;
  });
  return { pressure, arcFlux };
}
