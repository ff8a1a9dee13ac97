import { centreValues, measureAll, measuresOf } from '../../analysis/measures.ts';
import type { CoefficientSpec } from '../../problem/physics.ts';
import type { Diagnostic } from '../../problem/types.ts';
import type { PhysicsSceneResult } from '../../scene/session.ts';
import { coefficientSizes, colourMapOf } from '../../view/physics/colours.ts';
import type { Quantity } from '../features/compare/quantities.ts';
import type { Solved } from './worker.ts';

/** What the comparison needs to know of a physics other than Darcy's. */
export interface ComparedPhysics {
  readonly quantities: readonly Quantity[];
  readonly totals: readonly Diagnostic[];
}

const PERMEABILITY = {
  id: 'permeability',
  label: 'Permeability',
  type: 'tensor',
  scale: 'log',
} as const;

export function solvedPhysics({ summary, problem, solution }: PhysicsSceneResult): Solved {
  const { mesh, physics } = problem;
  const maps: Record<string, Float64Array> = {};
  const quantities: Quantity[] = [];
  for (const field of solution.report.fields) {
    const values = centreValues(mesh, field, solution.fields[field.id]);
    for (const measure of measuresOf(field, mesh.axes)) {
      const { id, label, signed } = measure;
      const scale = (!signed && field.scale) || 'linear';
      maps[id] = measureAll(measure, values);
      quantities.push({ id, label, scale, map: colourMapOf(measure) });
    }
  }
  const materials: Omit<CoefficientSpec, 'default'>[] = [
    ...physics.coefficients.filter(({ brush }) => brush !== undefined),
    ...(physics.usesPermeability ? [PERMEABILITY] : []),
  ];
  for (const spec of materials) {
    const { label, scale = 'linear' } = spec;
    const id = spec === PERMEABILITY ? spec.id : `coefficients.${spec.id}`;
    maps[id] = coefficientSizes(problem, spec);
    quantities.push({ id, label, scale, map: 'rock', ratio: scale === 'log' });
  }
  return { summary, mesh, maps, physics: { quantities, totals: solution.report.totals } };
}
