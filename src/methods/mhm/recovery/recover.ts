import { tensorSize } from '../../../elements/tensor-field.ts';
import { localFace } from '../../../mesh/faces.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { FLUX } from '../../../problem/types.ts';
import { forEachBoundaryPatch } from '../darcy/data.ts';
import { forEachPatch, outflowAt } from '../engine/traces.ts';
import type { Patch } from '../engine/types.ts';
import type { BrokenPressure } from './broken-pressure.ts';
import { fillBubbles, rowTimes } from './tables.ts';

/** Coefficients of RT_m, cell after cell. */
export interface Recovery {
  readonly recovered: Float64Array;
  /** Only its edge values are filled in. */
  readonly raw: Float64Array;
}

/**
 * Barrenechea, Martins, Pereira and Valentin, equations 4.9 and 5.1: the flux is λ on the skeleton,
 * the mean of its two sides on other edges, and keeps the moments of -K grad p inside. Any mean will
 * do; one `weighted` to the tighter side stays small there at any contrast.
 */
export function recoverFlux(pressure: BrokenPressure, weighted: boolean): Recovery {
  const { tables, run } = pressure;
  const { mesh, permeability } = run.problem;
  const { macroOf } = run.solution.skeleton.partition;
  const { count } = tables.element;
  const raw = new Float64Array(count * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    pressure.moveTo(cell);
    tables.edgeMoments.forEach((row, j) => (raw[count * cell + j] = rowTimes(row, pressure.raw)));
  }

  const recovered = new Float64Array(raw.length);
  forEachPair(mesh, tables.element, (cell, other, own, theirs) => {
    if (macroOf[cell] !== macroOf[other]) return;
    const here = weighted ? tensorSize(permeability, cell, mesh.axes) : 1;
    const there = weighted ? tensorSize(permeability, other, mesh.axes) : 1;
    recovered[own] = (there * raw[own] - here * raw[theirs]) / (here + there);
    recovered[theirs] = -recovered[own];
  });
  addSkeletonMoments(pressure, recovered);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    pressure.moveTo(cell);
    fillBubbles(tables, pressure.raw, recovered, count * cell);
  }
  return { recovered, raw };
}

interface Layout {
  readonly count: number;
  readonly degree: number;
}

/** Each edge value of an inner edge, with its opposite number: the neighbour runs the other way. */
function forEachPair(
  mesh: Mesh,
  { count, degree }: Layout,
  visit: (cell: number, other: number, own: number, theirs: number) => void,
): void {
  const { faceStart, faceCells } = mesh;
  for (let face = 0; face < mesh.faceCount; face++) {
    if (faceStart[face + 1] - faceStart[face] < 2) continue;
    const cell = faceCells[faceStart[face]];
    const other = faceCells[faceStart[face] + 1];
    const own = count * cell + (degree + 1) * localFace(mesh, cell, face);
    const theirs = count * other + (degree + 1) * localFace(mesh, other, face);
    for (let j = 0; j <= degree; j++) visit(cell, other, own + j, theirs + degree - j);
  }
}

function addSkeletonMoments({ run, tables: { element } }: BrokenPressure, out: Float64Array): void {
  const { solution, data } = run;
  const trace = new Float64Array(element.points.length);
  solution.skeleton.partition.cells.forEach(({ members }, macro) => {
    const add = (patch: Patch, outflow: (q: number) => number): void =>
      patch.weights.forEach((weight, q) => {
        element.trace(patch.localFace, patch.locals.subarray(3 * q, 3 * q + 3), trace);
        for (const j of element.onFace[patch.localFace]) {
          out[element.count * members[patch.cell] + j] += weight * outflow(q) * trace[j];
        }
      });
    const { traces } = solution.skeleton.local(macro);
    const coefficients = solution.coefficients(macro);
    forEachPatch(traces, (patch) => add(patch, (q) => outflowAt(patch, coefficients, q)));
    forEachBoundaryPatch(traces, data[macro], (patch, kind, given) => {
      if (kind === FLUX) add(patch, (q) => given[q]);
    });
  });
}

/** For each cell, how much water its edges gain or lose: Σ |jump of the normal flux|. */
export function normalJumps(mesh: Mesh, layout: Layout, coefficients: Float64Array): Float64Array {
  const jumps = new Float64Array(mesh.cellCount);
  forEachPair(mesh, layout, (cell, other, own, theirs) => {
    const jump = Math.abs(coefficients[own] + coefficients[theirs]);
    jumps[cell] += jump;
    jumps[other] += jump;
  });
  return jumps;
}

/** The total through each face, by the mean of its sides. */
export function faceFluxes(
  mesh: Mesh,
  { count, degree }: Layout,
  coefficients: Float64Array,
): Float64Array {
  const flux = new Float64Array(mesh.faceCount);
  mesh.cellFaces.forEach((face, side) => {
    const first = count * Math.floor(side / 3) + (degree + 1) * (side % 3);
    const share = mesh.faceSign[side] / (mesh.faceStart[face + 1] - mesh.faceStart[face]);
    for (let j = 0; j <= degree; j++) flux[face] += share * coefficients[first + j];
  });
  return flux;
}
