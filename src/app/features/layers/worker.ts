import type { Mesh } from '../../../mesh/types.ts';
import { flowScale, massDefects, totalFlows } from '../../../problem/balance.ts';
import type { FlowFields } from '../../../problem/types.ts';
import { cellVelocities } from '../../../problem/velocity.ts';
import { pressureDetail, speedDetail } from '../../../view/detail.ts';
import { type Field, type Range, rangeOf } from '../../../view/fields.ts';
import { cellPermeabilities, nodePressures } from '../../../view/flow-fields.ts';
import { isPlane } from '../../../view/plane-geometry.ts';
import type { QueryContext } from '../../api.ts';

type Flowing = QueryContext & { fields: FlowFields };

/** Colours span this ratio of speeds at most; slower is as good as still. */
const SPEED_RATIO = 1e4;
const SAMPLED_FRAMES = 8;
/** A defect below this share of the inflow is round-off. */
const LEAST_DEFECT = 1e-17;

/** The rock sets the range, so that painting leaves its colours alone, unless it is uniform. */
export function permeability({ built, problem: { mesh } }: QueryContext): Field {
  const range = rangeOf(cellPermeabilities(mesh, built.rock), 'log');
  const values = cellPermeabilities(mesh, built.permeability);
  if (range[1] > range[0]) return { values, scale: 'log', range };
  return { values, scale: 'log', range: [range[0] / 1000, range[0] * 1000] };
}

export function pressure({ problem, fields, pressureRange }: Flowing, smooth: boolean): Field {
  const field =
    smooth && isPlane(problem.mesh)
      ? nodePressures(problem, fields)
      : { values: fields.pressure, detail: pressureDetail(problem.mesh, fields) };
  return pressureRange ? { ...field, range: pressureRange } : field;
}

const speedRanges = new WeakMap<readonly FlowFields[], Range>();

/** In a transient run, a few frames from first to last set one range for all. */
export function speed({ problem: { mesh }, fields, frames }: Flowing): Field {
  const field = speedOf(mesh, fields);
  if (!frames) return field;
  let range = speedRanges.get(frames);
  if (!range) {
    const stride = Math.ceil(frames.length / SAMPLED_FRAMES);
    const sampled = frames.filter(
      (_, k) => k === 1 || (k > 0 && (frames.length - 1 - k) % stride === 0),
    );
    const [slowest, fastest] = rangeOf(
      sampled.flatMap((frame) => speedOf(mesh, frame).range ?? []),
      'log',
    );
    speedRanges.set(frames, (range = [Math.max(slowest, fastest / SPEED_RATIO), fastest]));
  }
  return { ...field, scale: 'log', range };
}

function speedOf(mesh: Mesh, fields: FlowFields): Field {
  const u = cellVelocities(mesh, fields.flux, fields.interior);
  const values = new Float64Array(mesh.cellCount);
  for (let cell = 0, k = 0; cell < values.length; cell++, k += 3) {
    values[cell] = Math.sqrt(u[k] ** 2 + u[k + 1] ** 2 + u[k + 2] ** 2) || Number.MIN_VALUE;
  }
  const [slowest, fastest] = rangeOf(values);
  if (fastest === Number.MIN_VALUE) return { values: values.fill(0), range: [0, 1] };
  // A flow that is uniform but for the solver's tolerance would show only that.
  if (slowest > 0.9999 * fastest) return { values, scale: 'log', range: [fastest, fastest] };
  const range = [Math.max(slowest, fastest / SPEED_RATIO), fastest] as const;
  return { values, scale: 'log', range, detail: speedDetail(mesh, fields, range[0]) };
}

/** Blank if the method has changed, and the new one has no such field. */
export function named({ problem: { mesh }, fields }: Flowing, id: string): Field {
  const field = fields.named?.find((candidate) => candidate.id === id);
  if (!field) return { values: new Float64Array(mesh.cellCount).fill(NaN) };
  if (field.at === 'cell' || isPlane(mesh)) return field;
  // Solids are coloured cell by cell.
  const { nodes, nodeStart } = mesh.cells;
  const values = mesh.cellVolumes.map((_, cell) => {
    let sum = 0;
    for (let k = nodeStart[cell]; k < nodeStart[cell + 1]; k++) sum += field.values[nodes[k]];
    return sum / (nodeStart[cell + 1] - nodeStart[cell]);
  });
  return { values, scale: field.scale };
}

/** On a fixed scale, so that round-off is dark and does not look like a fault. */
export function defect({ problem, fields, physics }: Flowing): Field {
  const inflow = (physics ? flowScale(problem, fields) : totalFlows(problem, fields).inflow) || 1;
  const values = massDefects(problem, fields)
    .subarray(0, problem.mesh.cellCount)
    .map((excess) => Math.max(Math.abs(excess) / inflow, LEAST_DEFECT));
  return { values, scale: 'log', range: [LEAST_DEFECT, 1] };
}
