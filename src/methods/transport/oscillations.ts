import { formatNumber } from '../../core/format.ts';
import { extent, maxAbs } from '../../linalg/vector.ts';
import { neighbourCell } from '../../mesh/faces.ts';
import { describeCell } from '../../mesh/geometry.ts';
import type { PhysicsResult } from '../../problem/physics.ts';
import type { Model, State } from './model.ts';
import type { Stabilising } from './stabilisation.ts';

/** Ripples and undershoots above this share of the largest concentration get a notice. */
const VISIBLE = 0.01;

/** Each cell's change in û from inlets to outlets, and the cell that feeds it most, or -1. */
function streamwiseChanges(
  { mesh, outflow, bank }: Model,
  { value, trace }: State,
): { changes: Float64Array; feeders: Int32Array } {
  const { cellCount, cellStart, cellFaces } = mesh;
  const changes = new Float64Array(cellCount);
  const feeders = new Int32Array(cellCount).fill(-1);
  for (let cell = 0; cell < cellCount; cell++) {
    let inlet = cellStart[cell];
    let through = 0;
    for (let side = inlet; side < cellStart[cell + 1]; side++) {
      if (outflow[side] < outflow[inlet]) inlet = side;
      through += Math.abs(outflow[side]) / 2;
      changes[cell] += outflow[side] * (trace[side] - value[cell]);
    }
    changes[cell] /= through || 1;
    if (outflow[inlet] < 0 && !bank[inlet])
      feeders[cell] = neighbourCell(mesh, cellFaces[inlet], cell);
  }
  return { changes, feeders };
}

/**
 * The tallest zigzag along the flow: up, down and up again, or the reverse, each within a few cells,
 * where Pe > 1. Bounds would miss most of these, and a single peak may be real.
 */
function tallestRipple(model: Model, state: State): { height: number; cell: number } {
  const { changes, feeders } = streamwiseChanges(model, state);
  // Water crosses a box in as many simplices as it has dimensions.
  const longestLeg = model.mesh.dimension + 1;
  const tallest = { height: 0, cell: 0 };
  for (let start = 0; start < changes.length; start++) {
    if (model.peclet[start] <= 1) continue;
    let height = Infinity;
    let cell = start;
    let sign = Math.sign(changes[start]);
    for (let leg = 0; leg < 3; leg++, sign = -sign) {
      let rise = 0;
      for (let k = 0; k < longestLeg && cell >= 0 && sign * changes[cell] > 0; k++) {
        rise += sign * changes[cell];
        cell = feeders[cell];
      }
      height = Math.min(height, rise);
    }
    if (height > tallest.height) Object.assign(tallest, { height, cell: start });
  }
  return tallest;
}

export function judgeOscillations(
  model: Model,
  state: State,
  { stabilisation }: Stabilising,
): Required<Pick<PhysicsResult, 'diagnostics' | 'notices'>> {
  const { mesh, gain, supply, fixed } = model;
  const size = maxAbs(state.value) || 1;
  const peclet = maxAbs(model.peclet);
  const { height, cell } = tallestRipple(model, state);
  const lowest = extent(state.value).min;
  const mustBePositive = [gain, supply, fixed].every((data) => !data.some((entry) => entry < 0));
  const undershoot = mustBePositive ? Math.max(0, -lowest) / size : 0;

  const faults: string[] = [];
  // Stabilisation removes the alternating mode. A zigzag is then as likely to be the rock's own.
  if (stabilisation === 'none' && height > VISIBLE * size) {
    faults.push(
      `oscillates along the flow, by ${formatNumber(height, 2)} near ${describeCell(mesh, cell)}`,
    );
  }
  if (undershoot > VISIBLE) {
    const place = describeCell(mesh, state.value.indexOf(lowest));
    faults.push(`falls below zero, to ${formatNumber(lowest, 2)} in ${place}`);
  }
  const cause = `The cell Péclet number reaches ${formatNumber(peclet, 3)}`;
  const advice =
    peclet <= 1
      ? 'The mesh is too coarse for the layers that decay or sources make: refine it.'
      : stabilisation === 'none'
        ? `${cause}, and above 1 the unstabilised method is not reliable: choose a stabilisation, or refine the mesh.`
        : `${cause}, and streamline diffusion gives no maximum principle: refine the mesh, or raise the diffusivity or dispersivity.`;
  return {
    diagnostics: [
      { id: 'peclet', label: 'Largest cell Péclet number', value: peclet },
      { id: 'ripple', label: 'Zigzag over peak', value: height / size },
      { id: 'undershoot', label: 'Undershoot over peak', value: undershoot },
    ],
    notices: faults.length
      ? [`The concentration ${faults.join(', and ')}. That is numerical error. ${advice}`]
      : [],
  };
}
