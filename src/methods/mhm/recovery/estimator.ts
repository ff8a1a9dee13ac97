import type { Pacer } from '../../../core/pacer.ts';
import { lagrange } from '../../../elements/lagrange.ts';
import { extremeEigenvalue } from '../../../elements/tensor-field.ts';
import { norm } from '../../../linalg/vector.ts';
import { faceArea } from '../../../mesh/geometry.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import { TRIANGLE } from '../../../mesh/shapes.ts';
import { ROBIN } from '../../../problem/types.ts';
import { ifFinite } from '../../cellwise/loads.ts';
import { forEachBoundaryPatch } from '../darcy/data.ts';
import { outflowAt } from '../engine/traces.ts';
import type { Indicated } from '../stepping.ts';
import type { BrokenPressure } from './broken-pressure.ts';
import { shapeOf } from './macro-shapes.ts';
import { oswaldAverage } from './oswald.ts';
import { macroProjection } from './projection.ts';
import { rowTimes } from './tables.ts';

export interface EstimatorSettings {
  readonly weighted: boolean;
  /** η₃ takes each triangle's own size (equation 5.21), which leaves an unknown constant. */
  readonly microScale: boolean;
}

/** A bound on the broken energy error of the pressure. The terms are on macro cells. */
export interface RecoveryEstimate extends Indicated {
  readonly eta1: Float64Array;
  readonly eta2: Float64Array;
  readonly eta3: Float64Array;
  readonly oscillation: Float64Array;
  /** L² norms of f - div σ, of f - Π div σ, and of Π (f - div σ), which is zero but for rounding. */
  readonly divergence: {
    readonly plain: number;
    readonly projected: number;
    readonly identity: number;
  };
  /** How many macro cells are not convex, so that Poincaré's constant may exceed H / π. */
  readonly concave: number;
}

/**
 * Equations 5.3 to 5.7, with every term weighted by K⁻¹: as printed they bound the error only where
 * K ≥ 1.
 */
export async function estimateError(
  pressure: BrokenPressure,
  recovered: Float64Array,
  { weighted, microScale }: EstimatorSettings,
  pacer: Pacer,
): Promise<RecoveryEstimate> {
  const { run, tables } = pressure;
  const { mesh, permeability } = run.problem;
  const { skeleton } = run.solution;
  const { cells } = skeleton.partition;
  const { misfits, jumps, energy } = energyTerms(
    pressure,
    recovered,
    oswaldAverage(pressure, weighted),
  );

  const project = await macroProjection(skeleton, tables, pacer);
  const { source, divergence } = sampleBalance(pressure, recovered);
  const [smoothSource, smoothDivergence] = [project(source), project(divergence)];
  const squaredGaps = (a: Float64Array, b: Float64Array): Float64Array =>
    mesh.cellVolumes.map((volume, cell) =>
      tables.weights.reduce((sum, weight, q) => {
        const at = tables.weights.length * cell + q;
        return sum + 2 * volume * weight * (a[at] - b[at]) ** 2;
      }, 0),
    );
  const overAll = (a: Float64Array, b: Float64Array): number =>
    norm(squaredGaps(a, b).map(Math.sqrt));
  const byMacro = (squares: Float64Array): Float64Array =>
    Float64Array.from(cells, ({ members }) =>
      Math.sqrt(members.reduce((sum, cell) => sum + squares[cell], 0)),
    );

  const shapes = cells.map((_, macro) => shapeOf(skeleton.local(macro).sub.mesh));
  const least = mesh.cellVolumes.map((_, cell) =>
    extremeEigenvalue(permeability, cell, mesh.axes, -1),
  );
  const poincare = cells.map(({ members }, macro) => {
    const smallest = members.reduce((min, cell) => Math.min(min, least[cell]), Infinity);
    return shapes[macro].diameter / (Math.PI * Math.sqrt(smallest));
  });
  const longestEdge = (cell: number): number =>
    Math.max(...[0, 1, 2].map((side) => faceArea(mesh, mesh.cellFaces[3 * cell + side])));
  const imbalances = squaredGaps(smoothDivergence, divergence);
  const eta3 = microScale
    ? byMacro(imbalances.map((square, cell) => (square * longestEdge(cell) ** 2) / least[cell]))
    : byMacro(imbalances).map((term, macro) => poincare[macro] * term);
  const oscillation = byMacro(squaredGaps(source, smoothSource)).map(
    (term, macro) => poincare[macro] * term,
  );
  const [eta1, eta2] = [byMacro(misfits), byMacro(jumps)];
  const indicators = eta1.map((term, macro) =>
    Math.hypot(term + eta3[macro] + oscillation[macro], eta2[macro]),
  );
  const total = norm(indicators);
  return {
    eta1,
    eta2,
    eta3,
    oscillation,
    indicators,
    total,
    relative: total && total / Math.sqrt(energy),
    parts: [
      { id: 'eta1', label: 'η₁, from Darcy’s law', value: norm(eta1) },
      { id: 'eta2', label: 'η₂, from the jumps in pressure', value: norm(eta2) },
      { id: 'eta3', label: 'η₃, from the cells’ imbalance', value: norm(eta3) },
      { id: 'oscillation', label: 'Its part from the source', value: norm(oscillation) },
    ],
    divergence: {
      plain: overAll(source, divergence),
      projected: overAll(source, smoothDivergence),
      identity: overAll(smoothSource, smoothDivergence),
    },
    concave: shapes.filter(({ convex }) => !convex).length,
  };
}

/** η₁² and η₂² on each triangle, wells and Robin faces included, and the energy of the velocity. */
function energyTerms(
  pressure: BrokenPressure,
  recovered: Float64Array,
  continuous: Float64Array,
): { misfits: Float64Array; jumps: Float64Array; energy: number } {
  const { run, tables, width, values, raw } = pressure;
  const { mesh, links } = run.problem;
  const [misfits, jumps] = [new Float64Array(mesh.cellCount), new Float64Array(mesh.cellCount)];
  const gaps = values.map((value, at) => value - continuous[at]);
  const samples = new Float64Array(raw.length);
  let energy = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    pressure.moveTo(cell);
    energy += pressure.energy(raw);
    for (let at = 0; at < 2 * tables.weights.length; at++) {
      samples[at] =
        rowTimes(tables.velocities[at], recovered, tables.element.count * cell) - raw[at];
    }
    misfits[cell] = pressure.energy(samples);
    pressure.drive(gaps, width * cell, samples);
    jumps[cell] = pressure.energy(samples);
  }
  for (const { cell, conductance } of links)
    jumps[cell] += conductance * pressure.mean(gaps, cell) ** 2;

  const { basis } = lagrange(run.element.degree)(TRIANGLE);
  const { skeleton } = run.solution;
  skeleton.partition.cells.forEach(({ members }, macro) =>
    forEachBoundaryPatch(
      skeleton.local(macro).traces,
      run.data[macro],
      (patch, kind, outside, resistance) => {
        if (kind !== ROBIN) return;
        const cell = members[patch.cell];
        const coefficients = run.solution.coefficients(macro);
        patch.weights.forEach((weight, q) => {
          const local = patch.locals.subarray(3 * q, 3 * q + 3);
          const drop = basis.sum(values, width * cell, local) - outside[q];
          misfits[cell] +=
            (weight * (drop - resistance * outflowAt(patch, coefficients, q)) ** 2) / resistance;
          jumps[cell] += (weight * basis.sum(gaps, width * cell, local) ** 2) / resistance;
        });
      },
    ),
  );
  return { misfits, jumps, energy };
}

/** At the weighted points, cell after cell: the source less what wells draw, and div σ. */
function sampleBalance(
  { run, tables, leaks }: BrokenPressure,
  recovered: Float64Array,
): { source: Float64Array; divergence: Float64Array } {
  const { mesh, sources, variation } = run.problem;
  const { weights, points, divergences, element } = tables;
  const [source, divergence] = [0, 1].map(() => new Float64Array(weights.length * mesh.cellCount));
  const positions = new Float64Array(3 * weights.length);
  const position = new Float64Array(3);
  const map = new CellMap(mesh);
  mesh.cellVolumes.forEach((volume, cell) => {
    map.moveTo(cell);
    for (let q = 0; variation?.source && q < weights.length; q++) {
      map.position(points[q][0], points[q][1], 0, position);
      positions.set(position, 3 * q);
    }
    const density = ifFinite(variation?.source?.(cell, positions));
    const level =
      (sources[cell] - leaks[cell]) / volume - (density ? 2 * rowTimes(weights, density) : 0);
    for (let q = 0, at = weights.length * cell; q < weights.length; q++, at++) {
      source[at] = level + (density?.[q] ?? 0);
      divergence[at] = rowTimes(divergences[q], recovered, element.count * cell) / (2 * volume);
    }
  });
  return { source, divergence };
}
