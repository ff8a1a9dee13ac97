import { readTensor, slotsAlong } from '../elements/tensor-field.ts';
import { invertDefinite } from '../linalg/dense.ts';
import { quadratureRule } from '../mesh/quadrature.ts';
import { QUADRILATERAL, SHAPES } from '../mesh/shapes.ts';
import { FieldSampler } from '../problem/field-sampler.ts';
import type { FlowFields, Problem } from '../problem/types.ts';
import type { ExactSolution } from './errors.ts';

type Velocity = Pick<FlowFields, 'flux' | 'interior'>;

/** How often a cell is halved towards a singular corner. */
const LAYERS = 40;

export interface EnergyOptions {
  /** Gauss points along each axis of a cell. */
  readonly order?: number;
  /** A node at which the exact velocity is unbounded. The cells round it get a graded rule. */
  readonly singularAt?: readonly number[];
}

/** ‖u - v‖ in the norm weighted by K⁻¹, for v exact or another solution on the same mesh. */
export function energyError(
  { mesh, permeability }: Pick<Problem, 'mesh' | 'permeability'>,
  fields: Velocity,
  reference: Velocity | Pick<ExactSolution, 'velocity'>,
  { order = 2 + (fields.interior?.degree ?? 1), singularAt }: EnergyOptions = {},
): number {
  const { axes, coordinates, cells } = mesh;
  const d = axes.length;
  const slots = slotsAlong(axes);
  const sampler = new FieldSampler(mesh, fields);
  const other = 'flux' in reference ? new FieldSampler(mesh, reference) : undefined;
  const { map } = sampler;
  const [local, point, gap, theirs] = [0, 1, 2, 3].map(() => new Float64Array(3));
  const [tensor, resistivity] = [new Float64Array(6), new Float64Array(9)];
  const isSingular = (node: number): boolean =>
    singularAt?.every((x, i) => Math.abs(coordinates[3 * node + i] - x) < 1e-12) ?? false;
  let sum = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    sampler.moveTo(cell);
    other?.moveTo(cell);
    readTensor(permeability, cell, tensor);
    for (let k = 0; k < d * d; k++) resistivity[k] = tensor[slots[k]];
    invertDefinite(resistivity, d);
    const corner = singularAt
      ? cells.nodes.subarray(cells.nodeStart[cell], cells.nodeStart[cell + 1]).findIndex(isSingular)
      : -1;
    const rule = corner < 0 ? quadratureRule(map.shape, order) : gradedRule(map.shape, corner);
    for (let q = 0; q < rule.length; q += 4) {
      for (let i = 0; i < 3; i++) local[i] = rule[q + i];
      const weight = rule[q + 3] * map.differentiate(local[0], local[1], local[2]);
      map.position(local[0], local[1], local[2], point);
      sampler.velocity(local, gap);
      other?.velocity(local, theirs);
      const expected =
        'flux' in reference ? theirs : reference.velocity(point[0], point[1], point[2]);
      for (let i = 0; i < 3; i++) gap[i] -= expected[i] ?? 0;
      for (let k = 0; k < d; k++) {
        for (let l = 0; l < d; l++)
          sum += weight * gap[axes[k]] * resistivity[k * d + l] * gap[axes[l]];
      }
    }
  }
  return Math.sqrt(sum);
}

/** A plane cell as triangles from one corner, each cut into ever thinner strips towards it. */
function gradedRule(shape: number, corner: number): Float64Array {
  const { nodes, faces, dimension } = SHAPES[shape];
  if (dimension !== 2) throw new Error('Only a plane cell has a graded rule.');
  const square = quadratureRule(QUADRILATERAL, 12);
  const apex = nodes[corner];
  const rule: number[] = [];
  for (const edge of faces.filter((ends) => !ends.includes(corner))) {
    const [a, b] = edge.map((node) => nodes[node].map((x, i) => x - apex[i]));
    for (let layer = 1; layer <= LAYERS; layer++) {
      for (let q = 0; q < square.length; q += 4) {
        const reach = (1 + square[q]) / 2 ** layer;
        rule.push(...apex.map((x, i) => x + reach * (a[i] + square[q + 1] * (b[i] - a[i]))));
        rule.push((square[q + 3] * reach * (a[0] * b[1] - a[1] * b[0])) / 2 ** layer);
      }
    }
  }
  return Float64Array.from(rule);
}
