import type { LocalJob, LocalSystem } from '../mhm/engine/types.ts';
import { MediumSpace } from '../nodal/space.ts';
import { waveMatrix, type WaveTerms } from './form.ts';
import { withoutLowModes } from './low-modes.ts';
import { localCondition } from './resonance.ts';
import { standingWaves } from './standing-waves.ts';

export interface WaveData extends WaveTerms {
  readonly degree: number;
  /** F and G, complex. */
  readonly load: Float64Array;
  readonly traceLoad: Float64Array;
  /** Whether to hand the low eigenmodes to the global problem. */
  readonly extractModes?: boolean;
  /** Whether to use the closed form, if the cell has one. */
  readonly closedForm?: boolean;
  /** Whether to return the condition number of the matrix, as `extra`. */
  readonly measure?: boolean;
}

/** The Helmholtz problem of one macro cell. It has no kernel. */
export function waveCell(job: LocalJob<WaveData>): LocalSystem {
  const { mesh, traces, data } = job;
  const space = new MediumSpace(mesh, data.degree);
  const exact = data.closedForm && standingWaves(space, job);
  if (exact) return exact;
  const plain = {
    matrix: waveMatrix(space, data),
    kind: 'indefinite',
    coupling: space.traceCoupling(traces),
    load: data.load,
    traceLoad: data.traceLoad,
  } as const;
  const system = data.extractModes ? withoutLowModes(space, data, plain) : plain;
  return data.measure ? { ...system, extra: localCondition(system.matrix) } : system;
}
