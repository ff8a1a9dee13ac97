import type { Family } from '../../../elements/family.ts';
import { dofMap, type Terminals } from '../../../elements/terminals.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { forEachPatch } from './traces.ts';
import type { TraceTable } from './types.ts';

/**
 * Hands ⟨s ψ, v⟩ to `add`, patch by patch, for each multiplier ψ and each trace v of an element.
 * The row is `traces.components` × degree of freedom + component.
 */
export function addTraceCoupling(
  mesh: Mesh,
  family: Family<Terminals>,
  traces: TraceTable,
  add: (row: number, multiplier: number, value: number) => void,
  { cellStart, dofs } = dofMap(mesh, family),
): void {
  const { components } = traces;
  let [trace, sums] = [new Float64Array(0), new Float64Array(0)];
  forEachPatch(traces, ({ cell, localFace, active, weights, locals, values }) => {
    const width = active.length * components;
    if (width === 0) return;
    const element = family(mesh.cells.shapes[cell]);
    const own = element.onFace[localFace];
    if (trace.length < element.points.length) trace = new Float64Array(element.points.length);
    if (sums.length < own.length * width) sums = new Float64Array(own.length * width);
    sums.fill(0);
    for (let q = 0; q < weights.length; q++) {
      element.trace(localFace, locals.subarray(3 * q, 3 * q + 3), trace);
      for (let n = 0; n < own.length; n++) {
        const weighted = weights[q] * trace[own[n]];
        for (let i = 0; i < width; i++) sums[n * width + i] += weighted * values[q * width + i];
      }
    }
    for (let n = 0; n < own.length; n++) {
      const first = components * dofs[cellStart[cell] + own[n]];
      for (let i = 0; i < width; i++) {
        const sum = sums[n * width + i];
        if (sum !== 0) add(first + (i % components), active[Math.floor(i / components)], sum);
      }
    }
  });
}
