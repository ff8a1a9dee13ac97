import { type Flow, FlowReader } from './flow.ts';

/** What a `FlowReader` holds at a point, in the same layout. */
export interface ExactValues {
  readonly velocity: readonly number[];
  readonly gradient: readonly number[];
  readonly laplacian: readonly number[];
  readonly pressure: number;
  readonly pressureGradient: readonly number[];
}

export type ExactFlow = (point: Float64Array) => ExactValues;

/** L2 norms of the error, taken cell by cell. */
export interface FlowErrors {
  readonly velocity: number;
  readonly gradient: number;
  /** Of the velocity and its gradient together. */
  readonly h1: number;
  readonly pressure: number;
  /** Of `h1` and the pressure together. */
  readonly total: number;
  /** Of ν ∇u - p I and its divergence together. */
  readonly stress: number;
  /** Not a norm: the largest |div u| at the points of the rule. */
  readonly divergence: number;
}

export function flowErrors(flow: Flow, exact: ExactFlow, viscosity = 1): FlowErrors {
  const d = flow.mesh.dimension;
  const reader = new FlowReader(flow);
  let [velocity, gradient, pressure, stress, divergence] = [0, 0, 0, 0, 0];
  function add(weight: number): void {
    const wanted = exact(reader.point);
    const excess = reader.pressure - wanted.pressure;
    pressure += weight * excess ** 2;
    divergence = Math.max(divergence, Math.abs(reader.divergence));
    for (let a = 0; a < d; a++) {
      velocity += weight * (reader.velocity[a] - wanted.velocity[a]) ** 2;
      const friction = viscosity * (reader.laplacian[a] - wanted.laplacian[a]);
      stress += weight * (friction - reader.pressureGradient[a] + wanted.pressureGradient[a]) ** 2;
      for (let b = 0; b < d; b++) {
        const slip = reader.gradient[a * d + b] - wanted.gradient[a * d + b];
        gradient += weight * slip ** 2;
        stress += weight * (viscosity * slip - (a === b ? excess : 0)) ** 2;
      }
    }
  }
  for (let cell = 0; cell < flow.mesh.cellCount; cell++)
    reader.overCell(cell, flow.pair.velocity.degree + 3, add);
  return {
    velocity: Math.sqrt(velocity),
    gradient: Math.sqrt(gradient),
    h1: Math.sqrt(velocity + gradient),
    pressure: Math.sqrt(pressure),
    total: Math.sqrt(velocity + gradient + pressure),
    stress: Math.sqrt(stress),
    divergence,
  };
}
