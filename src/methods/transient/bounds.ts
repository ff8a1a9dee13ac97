import { extent } from '../../linalg/vector.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Bounds, StepResult } from '../../problem/time.ts';
import { type Diagnostic, FLUX, type Problem } from '../../problem/types.ts';

/** The range of `known` and of the pressures that the problem fixes. */
export function withFixedPressures(known: Bounds, { boundary, links }: Problem): Bounds {
  let { min, max } = known;
  const note = (pressure: number): void => {
    min = Math.min(min, pressure);
    max = Math.max(max, pressure);
  };
  boundary.values.forEach((value, k) => boundary.kinds[k] !== FLUX && note(value));
  for (const { pressure } of links) note(pressure);
  return { min, max };
}

/** The bounds after one more step. Injection lifts the upper bound, and pumping the lower. */
export function nextBounds(before: Bounds, problem: Problem): Bounds {
  const { min, max } = withFixedPressures(before, problem);
  const { kinds, values } = problem.boundary;
  const sources = extent(problem.sources);
  const outflows = extent(values.filter((_, k) => kinds[k] === FLUX));
  return {
    min: sources.min < 0 || outflows.max > 0 ? -Infinity : min,
    max: sources.max > 0 || outflows.min < 0 ? Infinity : max,
  };
}

/** For each cell, how far its pressure, or that on one of its faces or nodes, is out of bounds. */
export function boundViolations(mesh: Mesh, result: StepResult, bounds: Bounds): Float64Array {
  const beyond = (value: number): number => Math.max(bounds.min - value, value - bounds.max, 0);
  const worst = result.pressure.map(beyond);
  const visit = (values: Float64Array, start: Int32Array, members: Int32Array): void => {
    for (let cell = 0; cell < worst.length; cell++) {
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        worst[cell] = Math.max(worst[cell], beyond(values[members[k]]));
      }
    }
  };
  if (result.traces) visit(result.traces, mesh.cellStart, mesh.cellFaces);
  for (const { at, quantity, values } of result.named ?? []) {
    if (at === 'node' && quantity === 'pressure')
      visit(values, mesh.cells.nodeStart, mesh.cells.nodes);
  }
  return worst;
}

/** For a method that solves on a mesh of its own, whose ripples the way back might smooth over. */
export function workingDiagnostics(mesh: Mesh, violation: number): Diagnostic[] {
  return [
    { id: 'workingCells', label: 'Cells solved on', value: mesh.cellCount },
    { id: 'workingOutOfBounds', label: 'Furthest out of bounds there', value: violation },
  ];
}
