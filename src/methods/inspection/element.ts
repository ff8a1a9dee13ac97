import { LocalMass } from '../../elements/mass-matrix.ts';
import { piolaVelocity, RT0_BASES } from '../../elements/raviart-thomas.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { localFace } from '../../mesh/faces.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { cellsOf } from '../../mesh/pick.ts';
import { PRISM, SHAPES, TETRAHEDRON, TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { massDefects } from '../../problem/balance.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import { CondensedCell } from '../hybrid/condensation.ts';

/** One cell's RT0 matrices, as lists of rows, for fluxes out of the cell through `faces`. */
export interface CellMatrices {
  readonly faces: readonly number[];
  /** M_ij = ∫ v_i · K⁻¹ v_j. */
  readonly mass: number[][];
  /** B_j = ∫ div v_j, as one row: each function's outflow. */
  readonly divergence: number[][];
  /** +1 where the face's own normal points out of this cell. Assembly multiplies by these. */
  readonly signs: readonly number[];
  readonly inverse: number[][];
  /** M⁻¹ - M⁻¹Bᵀ (B M⁻¹Bᵀ)⁻¹ B M⁻¹, which takes the pressures on the faces to the inflows. */
  readonly condensed: number[][];
}

export function cellMatrices(problem: Problem, cell: number): CellMatrices {
  const { mesh } = problem;
  const local = new LocalMass(mesh, problem.permeability);
  const size = local.compute(cell);
  const rowsOf = (matrix: Float64Array): number[][] =>
    Array.from({ length: size }, (_, i) => [...matrix.subarray(i * size, (i + 1) * size)]);
  const mass = rowsOf(local.matrix);
  invertDefinite(local.matrix, size);
  const condensed = new CondensedCell(problem);
  condensed.compute(cell);
  const sides = [mesh.cellStart[cell], mesh.cellStart[cell + 1]] as const;
  return {
    faces: [...mesh.cellFaces.subarray(...sides)],
    signs: [...mesh.faceSign.subarray(...sides)],
    mass,
    divergence: [mass.map(() => 1)],
    inverse: rowsOf(local.matrix),
    condensed: rowsOf(condensed.matrix),
  };
}

/** Σ outflows + elsewhere - source = defect. */
export interface CellBalance {
  readonly pressure: number;
  readonly outflows: readonly number[];
  /** What leaves through wells at a fixed pressure, or goes into storage. */
  readonly elsewhere: number;
  readonly source: number;
  readonly defect: number;
}

export function cellBalance(problem: Problem, fields: FlowFields, cell: number): CellBalance {
  const { cellStart, sideArcs, faceSign } = problem.mesh;
  const outflows: number[] = [];
  for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
    outflows.push(faceSign[side] * fields.flux[sideArcs[side]]);
  }
  const source = problem.sources[cell];
  const elsewhere = problem.links.reduce(
    (total, link, k) => (link.cell === cell ? total + fields.linkOutflow[k] : total),
    fields.stored?.[cell] ?? 0,
  );
  const defect = massDefects(problem, fields)[cell];
  return { pressure: fields.pressure[cell], outflows, elsewhere, source, defect };
}

/** The RT0 function of one face: unit flux through it along its normal, and none through others. */
export interface FaceBasis {
  readonly cells: readonly number[];
  readonly normal: readonly number[];
  /** Its length, in two dimensions. */
  readonly area: number;
  /** The function at points spread over its cells, each as x, y, z. */
  readonly samples: readonly { readonly at: number[]; readonly vector: number[] }[];
}

/** `density` is the number of samples along a side of a cell. */
export function faceBasis(mesh: Mesh, face: number, density: number): FaceBasis {
  const cells = cellsOf(mesh, face);
  const map = new CellMap(mesh);
  const [at, vector, normal] = [0, 1, 2].map(() => new Float64Array(3));
  const samples = cells.flatMap((cell) => {
    map.moveTo(cell);
    const k = localFace(mesh, cell, face);
    const sign = mesh.faceSign[mesh.cellStart[cell] + k];
    const reference = RT0_BASES[map.shape].slice(6 * k, 6 * k + 6).map((value) => sign * value);
    return referenceLattice(map.shape, density).map(([xi, eta, zeta]) => {
      map.position(xi, eta, zeta, at);
      piolaVelocity(map, reference, xi, eta, zeta, vector);
      return { at: [...at], vector: [...vector] };
    });
  });
  faceNormal(mesh, face, normal);
  return { cells, normal: [...normal], area: faceArea(mesh, face), samples };
}

/** Points in rows, `density` along each side, and equally far from every face. */
function referenceLattice(shape: number, density: number): number[][] {
  const { dimension } = SHAPES[shape];
  /** How many of the axes span a simplex. */
  const slanted = shape === TETRAHEDRON ? 3 : shape === TRIANGLE || shape === PRISM ? 2 : 1;
  const points: number[][] = [];
  for (let n = 0; n < density ** dimension; n++) {
    const steps = [0, 1, 2].map((axis) => Math.floor(n / density ** axis) % density);
    if (steps.slice(0, slanted).reduce((a, b) => a + b) >= density) continue;
    const offset = (axis: number): number => (axis < slanted ? 1 / (slanted + 1) : 1 / 2);
    points.push(
      steps.map((step, axis) =>
        axis < dimension ? (step + 1.5 * offset(axis)) / (density + 0.5) : 0,
      ),
    );
  }
  return points;
}
