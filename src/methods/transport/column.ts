// Transport along one axis, through a membrane half way: Sacco, Mauri and Guidoboni, section 8.
import { FACE_CENTRES } from '../../elements/face-rule.ts';
import { faceNodes, localFace } from '../../mesh/faces.ts';
import { faceArea } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { PhysicsFields } from '../../problem/physics.ts';

/** On 0 < z < 1 with r = g = 1, u(0) = 0 and u(1) = 1. */
export interface Column {
  readonly speed: number;
  /** μ below z = 0.5, and above. */
  readonly diffusivity: readonly [number, number];
  readonly partition: number;
  readonly source: number;
}

export interface ColumnSolution {
  /** At z = 0.5, `above` picks the side. */
  value(z: number, above?: boolean): number;
  flux(z: number, above?: boolean): number;
  /** C₁ to C₄ of u = 1 + C e^(λ₁z) + C′ e^(λ₂z), below and then above. */
  readonly constants: readonly number[];
}

/** One half of the column, as a function of u - 1 at its two ends. No exponent is positive. */
function half(
  speed: number,
  mu: number,
  from: number,
): (low: number, high: number) => ColumnSolution {
  const root = Math.sqrt(speed * speed + 4 * mu);
  const large = (speed + (speed < 0 ? -root : root)) / (2 * mu);
  const [falling, rising] = [large, -1 / (mu * large)].sort((a, b) => a - b);
  const [p, q] = [Math.exp(-rising / 2), Math.exp(falling / 2)];
  return (low: number, high: number): ColumnSolution => {
    const [a, b] = [(high - q * low) / (1 - p * q), (low - p * high) / (1 - p * q)];
    const up = (z: number): number => a * Math.exp(rising * (z - from - 0.5));
    const down = (z: number): number => b * Math.exp(falling * (z - from));
    return {
      value: (z) => 1 + up(z) + down(z),
      flux: (z) => speed + (speed - mu * rising) * up(z) + (speed - mu * falling) * down(z),
      constants: [up(0), down(0)],
    };
  };
}

/** Their equations 38 and 39, with roots of its own on each side. */
export function exactColumn({ speed, diffusivity, partition, source }: Column): ColumnSolution {
  const [lower, upper] = diffusivity.map((mu, k) => half(speed, mu, k / 2));
  const halves = (trace: number): ColumnSolution[] => [
    lower(-1, trace - 1),
    upper(partition * trace - 1, 0),
  ];
  // The jump in flux is linear in the trace below the membrane.
  const [atZero, atOne] = [halves(0), halves(1)].map(([a, b]) => b.flux(0.5) - a.flux(0.5));
  const parts = halves((source - atZero) / (atOne - atZero));
  return {
    value: (z, above = z > 0.5) => parts[Number(above)].value(z),
    flux: (z, above = z > 0.5) => parts[Number(above)].flux(z),
    constants: parts.flatMap(({ constants }) => constants),
  };
}

/** The means of u* and of J along the axis, on one side of a plane of faces. */
export interface PlaneMean {
  readonly at: number;
  readonly above: boolean;
  readonly value: number;
  readonly flux: number;
}

/** On each side of every plane of faces across the mesh's last axis, in rising order. */
export function planeMeans(mesh: Mesh, { fields }: PhysicsFields): PlaneMean[] {
  const axis = mesh.axes[mesh.axes.length - 1];
  const planes = new Map<string, { at: number; above: boolean; sums: number[] }>();
  const nodes = new Int32Array(4);
  const [value, flux] = [new Float64Array(1), new Float64Array(3)];
  for (let face = 0; face < mesh.faceCount; face++) {
    const corners = nodes.subarray(0, faceNodes(mesh, face, nodes));
    const at = mesh.coordinates[3 * corners[0] + axis];
    if (corners.some((node) => mesh.coordinates[3 * node + axis] !== at)) continue;
    const area = faceArea(mesh, face);
    for (let k = mesh.faceStart[face]; k < mesh.faceStart[face + 1]; k++) {
      const cell = mesh.faceCells[k];
      const above = mesh.cellCentroids[3 * cell + axis] > at;
      const centre = FACE_CENTRES[mesh.cells.shapes[cell]][localFace(mesh, cell, face)];
      fields.concentration.sample(cell, centre, value);
      fields.soluteFlux.sample(cell, centre, flux);
      const plane = planes.get(`${at} ${above}`) ?? { at, above, sums: [0, 0, 0] };
      planes.set(`${at} ${above}`, plane);
      [1, value[0], flux[axis]].forEach((part, i) => (plane.sums[i] += area * part));
    }
  }
  return [...planes.values()]
    .map(({ at, above, sums: [area, u, j] }) => ({ at, above, value: u / area, flux: j / area }))
    .sort((a, b) => a.at - b.at || Number(a.above) - Number(b.above));
}
