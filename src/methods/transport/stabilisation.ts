// Streamline diffusion: Sacco, Mauri and Guidoboni, equations 34 to 36.
import type { TensorField } from '../../elements/tensor-field.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Carrier } from './carrier.ts';

/** Below it, the series of Pe coth Pe - 1 loses less than the closed form's cancellation. */
const SMALL_PECLET = 0.03;

/** Φ(Pe): the diffusion added along the flow, as a multiple of μ. */
export const STABILISATIONS = {
  none: (): number => 0,
  upwind: (peclet: number): number => peclet,
  'scharfetter-gummel'(peclet: number): number {
    if (peclet >= SMALL_PECLET) return peclet / Math.tanh(peclet) - 1;
    const square = peclet * peclet;
    return square * (1 / 3 - square * (1 / 45 - (2 * square) / 945));
  },
};

export interface Stabilising {
  readonly stabilisation: keyof typeof STABILISATIONS;
  readonly peclet: 'streamwise' | 'diameter';
}

export interface Diffusion {
  readonly peclet: Float64Array;
  /** μ_h = μ (I + Φ ββᵀ) with β = v / |v|. Its eigenvalues are μ, μ and μ (1 + Φ). */
  readonly tensor: TensorField;
}

/**
 * The paper looks only at the velocity of a cell's centre, which is zero at a well however fast the
 * water comes in. So the `scatter` about it adds diffusion by the same rule, in every direction.
 */
export function stabilise(
  mesh: Mesh,
  { velocity, scatter }: Pick<Carrier, 'velocity' | 'scatter'>,
  diffusivity: Float64Array,
  how: Stabilising,
): Diffusion {
  const phi = STABILISATIONS[how.stabilisation];
  const peclet = new Float64Array(mesh.cellCount);
  const values = new Float64Array(6 * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const mu = diffusivity[cell];
    const across = diameter(mesh, cell);
    const speed = speedIn(velocity, cell);
    const reach = how.peclet === 'diameter' ? speed * across : spread(mesh, cell, velocity);
    const streamwise = reach / (2 * mu);
    const radial = (scatter[cell] * across) / (2 * mu);
    peclet[cell] = Math.max(streamwise, radial);
    values.fill(mu * (1 + phi(radial)), 6 * cell, 6 * cell + 3);
    if (speed === 0) continue;
    const added = mu * phi(streamwise);
    for (let i = 0; i < 3; i++) {
      const along = (added * velocity[3 * cell + i]) / speed;
      values[6 * cell + i] += along * (velocity[3 * cell + i] / speed);
      values[6 * cell + 3 + i] = along * (velocity[3 * cell + ((i + 1) % 3)] / speed);
    }
  }
  return { peclet, tensor: { components: 6, values } };
}

export function speedIn(velocity: Float64Array, cell: number): number {
  return Math.hypot(velocity[3 * cell], velocity[3 * cell + 1], velocity[3 * cell + 2]);
}

/** The largest |v·e| between two corners. On a simplex these are its edges, as in equation 34. */
function spread({ cells, coordinates }: Mesh, cell: number, velocity: Float64Array): number {
  const first = cells.nodeStart[cell];
  const origin = 3 * cells.nodes[first];
  let low = 0;
  let high = 0;
  for (let k = first + 1; k < cells.nodeStart[cell + 1]; k++) {
    let along = 0;
    for (let i = 0; i < 3; i++) {
      along +=
        velocity[3 * cell + i] * (coordinates[3 * cells.nodes[k] + i] - coordinates[origin + i]);
    }
    low = Math.min(low, along);
    high = Math.max(high, along);
  }
  return high - low;
}

function diameter({ cells: { nodes, nodeStart }, coordinates: x }: Mesh, cell: number): number {
  let longest = 0;
  for (let k = nodeStart[cell]; k < nodeStart[cell + 1]; k++) {
    for (let l = nodeStart[cell]; l < k; l++) {
      const a = 3 * nodes[k];
      const b = 3 * nodes[l];
      longest = Math.max(
        longest,
        Math.hypot(x[a] - x[b], x[a + 1] - x[b + 1], x[a + 2] - x[b + 2]),
      );
    }
  }
  return longest;
}
