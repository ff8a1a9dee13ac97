import { FACE_CENTRES } from '../../elements/face-rule.ts';
import { LocalMass } from '../../elements/mass-matrix.ts';
import { CellMetric } from '../../elements/metric.ts';
import { dot } from '../../linalg/vector.ts';
import { REFERENCE_CENTROIDS } from '../../mesh/geometry.ts';
import { FACE_PLANES } from '../../mesh/reference-cell.ts';
import { SHAPES, TRIANGLE } from '../../mesh/shapes.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { arcCount, listOutlets } from '../dual-graph/arcs.ts';

/** Two right triangles share a circumcentre. They keep this share of a cell's resistance between them. */
const LEAST_RESISTANCE = 1e-6;
const ROUNDING = 1e-13;

/** A diagonal mass matrix: the drop in pressure along each arc, for a unit flux. */
export interface Lumping {
  readonly resistances: Float64Array;
  /** For each side, its cell's part of that. */
  readonly halves: Float64Array;
  /** For each side: a cell's mean pressure exceeds that at its centre by these times its outflows. */
  readonly shifts: Float64Array;
  /**
   * For each cell, in degrees: the largest angle between a face's normal and the way to that face,
   * where K is the unit of length. Two-point fluxes are consistent only if it is zero.
   */
  readonly skew: Float64Array;
  /** Faces whose resistance came out negative, and was raised. */
  readonly negativeFaces: number;
}

export function lump(problem: Problem, circumcentres: boolean): Lumping {
  const { mesh, permeability } = problem;
  const resistances = new Float64Array(arcCount(problem));
  const floors = new Float64Array(mesh.faceCount).fill(Infinity);
  const sizes = new Float64Array(mesh.faceCount);
  const halves = new Float64Array(mesh.cellFaces.length);
  const shifts = new Float64Array(mesh.cellFaces.length);
  const skew = new Float64Array(mesh.cellCount);
  const mass = new LocalMass(mesh, permeability);
  const metric = new CellMetric(mesh, permeability);
  const half = { resistance: 0, skew: 0 };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const exact = circumcentres && mesh.cells.shapes[cell] === TRIANGLE;
    if (exact) mass.compute(cell);
    else metric.map.moveTo(cell);
    for (let side = mesh.cellStart[cell], i = 0; side < mesh.cellStart[cell + 1]; side++, i++) {
      const face = mesh.cellFaces[side];
      if (exact) {
        half.resistance = fromCircumcentre(mass.matrix, i);
        shifts[side] = (mass.matrix[4 * i] - half.resistance) / 2;
      } else {
        fromCentroid(metric, cell, i, half);
        skew[cell] = Math.max(skew[cell], half.skew);
      }
      const size = exact ? mass.matrix[4 * i] : half.resistance;
      halves[side] = half.resistance;
      resistances[face] += half.resistance;
      floors[face] = Math.min(floors[face], LEAST_RESISTANCE * size);
      sizes[face] += size;
    }
  }
  for (const { arc, resistance } of listOutlets(problem)) resistances[arc] += resistance;

  const closed = new Set(mesh.boundaryFaces.filter((_, k) => problem.boundary.kinds[k] === FLUX));
  let negativeFaces = 0;
  for (let face = 0; face < mesh.faceCount; face++) {
    if (resistances[face] < -LEAST_RESISTANCE * sizes[face] && !closed.has(face)) negativeFaces++;
    resistances[face] = Math.max(resistances[face], floors[face]);
  }
  return { resistances, halves, shifts, skew, negativeFaces };
}

/**
 * The diagonal matrix that agrees with a triangle's M on flows without divergence: cot θ / 2K, with
 * θ the opposite angle (Baranger, Maitre and Oudin, Connection between finite volume and mixed
 * finite element methods, 1996).
 */
function fromCircumcentre(m: Float64Array, i: number): number {
  const j = (i + 1) % 3;
  const k = (i + 2) % 3;
  return m[4 * i] - m[3 * i + j] - m[3 * i + k] + m[3 * j + k];
}

const way = new Float64Array(3);
const normal = new Float64Array(3);

/**
 * cᵀK⁻¹c / c·N, with c from the cell's centre to the face's and N the face's area times its normal.
 * On a box it is the trapezoidal rule for M (Kaasschieter, thesis, part IV, note 8.2).
 */
function fromCentroid(
  metric: CellMetric,
  cell: number,
  face: number,
  out: { resistance: number; skew: number },
): void {
  const { map } = metric;
  const centre = FACE_CENTRES[map.shape][face];
  const scale = SHAPES[map.shape].faces[face].length === 3 ? 1 / 2 : 1;
  for (let k = 0; k < 3; k++) {
    way[k] = centre[k] - REFERENCE_CENTROIDS[map.shape][k];
    normal[k] = scale * FACE_PLANES[map.shape][4 * face + k];
  }
  const reach = dot(way, normal);
  metric.measure(cell, map.differentiate(centre[0], centre[1], centre[2]));
  out.resistance = squaredLength(metric, way) / reach;
  metric.invert();
  const cosine = Math.sqrt(reach / (out.resistance * squaredLength(metric, normal)));
  out.skew = cosine > 1 - ROUNDING ? 0 : (Math.acos(cosine) * 180) / Math.PI;
}

function squaredLength({ values, map: { dimension } }: CellMetric, v: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < dimension; k++) {
    for (let l = 0; l < dimension; l++) sum += v[k] * values[k * dimension + l] * v[l];
  }
  return sum;
}
