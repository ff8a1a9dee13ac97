import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { firstCell } from '../../mesh/faces.ts';
import { describeCell } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';
import { connectedComponents } from '../../problem/components.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { type Carrier, carrierOf } from './carrier.ts';
import { type FaceLaws, faceLaws } from './faces.ts';
import { type Diffusion, speedIn, stabilise, type Stabilising } from './stabilisation.ts';

/** An outflow of water below this share of the largest through any face is round-off. */
const TRICKLE = 1e-12;

/**
 * The discrete equations. With A the RT0 mass matrix of μ_h, V the water's outflows and q the
 * solute's, each cell has A (q - V u) = u - û and Σq + `loss` u = `gain`.
 */
export interface Model extends Carrier, Diffusion, FaceLaws {
  readonly mesh: Mesh;
  /** r |K|, and the water that is pumped out. */
  readonly loss: Float64Array;
  /** g |K|, and the solute that is injected. */
  readonly gain: Float64Array;
}

/** What either form of the equations solves for. */
export interface State {
  /** u on each cell. */
  readonly value: Float64Array;
  /** û and q on each side. */
  readonly trace: Float64Array;
  readonly flux: Float64Array;
}

export function modelOf(problem: PhysicsProblem, how: Stabilising): Model {
  const { mesh, coefficients, settings } = problem;
  const { diffusivity, dispersivity, decay, release, zone } = coefficients;
  const fraction = zone.values.findIndex((value) => !Number.isInteger(value));
  if (zone.varies && fraction >= 0) {
    throw new InputError(
      `coefficients.zone: Zone is ${formatNumber(zone.values[fraction])} in ` +
        `${describeCell(mesh, fraction)}. Every change in it is an interface, so a formula must ` +
        'give whole numbers, as "x > 0.5" does.',
    );
  }
  const carrier = carrierOf(problem);
  const { velocity, scatter, injected, pumped } = carrier;
  const mu = diffusivity.values.map(
    (own, cell) =>
      own + dispersivity.values[cell] * Math.hypot(speedIn(velocity, cell), scatter[cell]),
  );
  const model = {
    mesh,
    ...carrier,
    ...stabilise(mesh, carrier, mu, how),
    ...faceLaws(problem, carrier.outflow),
    loss: mesh.cellVolumes.map((volume, cell) => volume * decay.values[cell] + pumped[cell]),
    gain: mesh.cellVolumes.map(
      (volume, cell) => volume * release.values[cell] + settings.injected * injected[cell],
    ),
  };
  checkOutlets(model);
  return model;
}

/** The equations of a part that solute cannot leave sum to zero, whatever the solution. */
function checkOutlets({ mesh, loss, fixed, transfer, outflow }: Model): void {
  const { count, ofCell } = connectedComponents(mesh);
  const drained = new Uint8Array(count);
  const trickle = TRICKLE * maxAbs(outflow);
  loss.forEach((rate, cell) => (drained[ofCell[cell]] |= Number(rate > 0)));
  for (const face of mesh.boundaryFaces) {
    if (!Number.isNaN(fixed[face]) || transfer[face] > trickle) {
      drained[ofCell[firstCell(mesh, face)]] = 1;
    }
  }
  const closed = drained.indexOf(0);
  if (closed < 0) return;
  const part =
    count > 1
      ? `the part of the mesh around ${describeCell(mesh, ofCell.indexOf(closed))}`
      : 'the mesh';
  throw new InputError(
    `conditions: solute has no way out of ${part}, so there is no single steady state. Let water ` +
      'flow out, hold the concentration on some boundary, or give a decay rate.',
  );
}
