import { readTensor, slotsAlong, type TensorField } from '../../elements/tensor-field.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { extent } from '../../linalg/vector.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { Simplex } from './simplex.ts';

/**
 * The coefficients of -div σ + θ u = f on simplices, as plain data. The stress is
 * σ = ν ∇u + (ν - ν₀) ∇uᵀ - p I, with ν₀ the least viscosity. As div ∇uᵀ = ∇ div u = 0, it has the
 * divergence of the symmetric stress, and is the usual ν ∇u - p I in a uniform fluid.
 */
export interface Fluid {
  readonly viscosity: Float64Array;
  readonly leastViscosity: number;
  /** θ = ν K⁻¹, d × d numbers for each cell. Absent for Stokes flow. */
  readonly drag?: Float64Array;
  /** d numbers for each cell, or for each point of its rule. */
  readonly force: Float64Array;
  readonly forcePoints: number;
}

/** The order of the cell and face rules for velocities of this degree. */
export function ruleOrder(degree: number): number {
  return degree + 2;
}

export type Medium = Omit<Fluid, 'force' | 'forcePoints'>;

export function mediumOf({
  mesh,
  coefficients: { viscosity, permeability },
}: PhysicsProblem): Medium {
  return {
    viscosity: viscosity.values,
    leastViscosity: extent(viscosity.values).min,
    drag: permeability && dragOf(permeability as TensorField, viscosity.values, mesh.axes),
  };
}

export function fluidOf(problem: PhysicsProblem, order: number): Fluid {
  return { ...mediumOf(problem), ...sampleForce(problem, order) };
}

/** Component a of the force at point q of a cell's rule is at this index, plus a. */
export function forceIndex(
  { forcePoints }: Fluid,
  dimension: number,
  cell: number,
  q: number,
): number {
  return dimension * (forcePoints === 1 ? cell : cell * forcePoints + q);
}

function dragOf(
  field: TensorField,
  viscosity: Float64Array,
  axes: readonly number[],
): Float64Array {
  const d = axes.length;
  const drag = new Float64Array(d * d * viscosity.length);
  const entries = new Float64Array(6);
  const tensor = new Float64Array(d * d);
  const slots = slotsAlong(axes);
  for (let cell = 0; cell < viscosity.length; cell++) {
    readTensor(field, cell, entries);
    for (let k = 0; k < d * d; k++) tensor[k] = entries[slots[k]] / viscosity[cell];
    invertDefinite(tensor, d);
    drag.set(tensor, d * d * cell);
  }
  return drag;
}

function sampleForce(
  { mesh, coefficients }: PhysicsProblem,
  order: number,
): Pick<Fluid, 'force' | 'forcePoints'> {
  const { varies, values, at } = coefficients.force;
  const simplex = new Simplex(mesh);
  const d = simplex.dimension;
  const rule = quadratureRule(simplex.shape, order);
  const forcePoints = varies ? rule.length / 4 : 1;
  const force = new Float64Array(d * forcePoints * mesh.cellCount);
  const points = new Float64Array(3 * forcePoints);
  for (let cell = 0, k = 0; cell < mesh.cellCount; cell++) {
    if (varies) simplex.moveTo(cell);
    for (let q = 0; varies && q < forcePoints; q++) simplex.position(rule, 4 * q, points, 3 * q);
    const samples = varies ? at(cell, points) : values;
    for (let q = 0; q < forcePoints; q++) {
      for (let a = 0; a < d; a++) force[k++] = samples[3 * (varies ? q : cell) + mesh.axes[a]];
    }
  }
  return { force, forcePoints };
}
