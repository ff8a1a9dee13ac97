import { extent, maxAbs } from '../../linalg/vector.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { hydrostatic } from '../../problem/potential.ts';
import type { Bounds, StepProblem, StepResult } from '../../problem/time.ts';
import type { Diagnostic, NamedField, Problem } from '../../problem/types.ts';
import { boundViolations } from './bounds.ts';
import { rippleGauge } from './gauge.ts';

/** Watches a run for breaches of the maximum principle. */
export class BoundsMonitor {
  private readonly gauge: Float64Array;
  private readonly worstGauge: number;
  /** Turns the potential on each face into a pressure. */
  private readonly faceLevels: Float64Array;
  private traces: Bounds = { min: Infinity, max: -Infinity };
  private worstViolation = 0;

  constructor(original: Problem, first: StepProblem, datum: number) {
    this.gauge = rippleGauge(first);
    this.worstGauge = maxAbs(this.gauge);
    this.faceLevels = new Float64Array(original.mesh.faceCount).fill(datum);
    const centre = new Float64Array(3);
    for (let face = 0; original.gravity && face < this.faceLevels.length; face++) {
      faceCentre(original.mesh, face, centre);
      this.faceLevels[face] += hydrostatic(original, centre, 0);
    }
  }

  /** Adds its fields and figures to a step's result, and turns the traces into pressures. */
  observe({ mesh, step }: StepProblem, result: StepResult): StepResult {
    const violations = boundViolations(mesh, result, step.bounds);
    this.worstViolation = Math.max(this.worstViolation, maxAbs(violations));
    const traces = result.traces?.map((value, face) => value + this.faceLevels[face]);
    const diagnostics: Diagnostic[] = [
      { id: 'rippleGauge', label: 'Ripple gauge, worst cell', value: this.worstGauge },
      { id: 'outOfBounds', label: 'Furthest out of bounds', value: this.worstViolation },
    ];
    if (traces) {
      this.traces = union(this.traces, extent(traces));
      diagnostics.push(
        { id: 'lowestTrace', label: 'Lowest face pressure', value: this.traces.min },
        { id: 'highestTrace', label: 'Highest face pressure', value: this.traces.max },
      );
    }
    const named: NamedField[] = [
      { id: 'outOfBounds', label: 'Out of bounds', at: 'cell', values: violations },
      { id: 'rippleGauge', label: 'Ripple gauge', at: 'cell', values: this.gauge, scale: 'log' },
    ];
    return {
      ...result,
      traces,
      named: [...(result.named ?? []), ...named],
      diagnostics: [...diagnostics, ...(result.diagnostics ?? [])],
    };
  }
}

export function union(a: Bounds, b: Bounds): Bounds {
  return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) };
}
