import type { Measure } from '../../analysis/measures.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import type { CoefficientSpec, PhysicsProblem } from '../../problem/physics.ts';
import type { ColourMapId } from '../colour-maps.ts';
import { cellPermeabilities } from '../flow-fields.ts';

export function colourMapOf({ signed, field }: Measure): ColourMapId {
  if (signed) return 'balance';
  if (field.id === 'pressure') return 'water';
  return field.type === 'scalar' || field.role === 'displacement' ? 'viridis' : 'inferno';
}

/** One number for each cell: a tensor's largest principal value, or a real part. */
export function coefficientSizes(
  { mesh, coefficients }: PhysicsProblem,
  { id, type }: Pick<CoefficientSpec, 'id' | 'type'>,
): Float64Array {
  const { components, values } = coefficients[id];
  if (type === 'tensor') return cellPermeabilities(mesh, { components, values } as TensorField);
  return values.filter((_, k) => k % components === 0);
}
