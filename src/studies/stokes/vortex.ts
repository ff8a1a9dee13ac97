// The smooth flow of all three papers: one vortex in the unit square, u = curl of -128 a(x) a(y).
import type { ExactFlow } from '../../methods/stokes/errors.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { SceneSession } from '../../scene/session.ts';
import type { PhysicsScene, Scene } from '../../scene/types.ts';

/** a(t) = t² (t - 1)² and its first three derivatives. */
function profile(t: number): number[] {
  return [(t * (t - 1)) ** 2, 2 * t * (t - 1) * (2 * t - 1), 12 * t * (t - 1) + 2, 24 * t - 12];
}

function writtenProfile(t: string): string[] {
  return [
    `(${t}*(${t}-1))^2`,
    `2*${t}*(${t}-1)*(2*${t}-1)`,
    `(12*${t}*(${t}-1)+2)`,
    `(24*${t}-12)`,
  ];
}

export interface Pressure {
  at(x: number, y: number): [value: number, dx: number, dy: number];
  readonly gradient: readonly [string, string];
}

const SADDLE: Pressure = {
  at: (x, y) => [150 * (x - 0.5) * (y - 0.5), 150 * (y - 0.5), 150 * (x - 0.5)],
  gradient: ['150*(y-0.5)', '150*(x-0.5)'],
};

export const TROUGH: Pressure = {
  at: (x, y) => [(x - y) ** 6 - 1 / 28, 6 * (x - y) ** 5, -6 * (x - y) ** 5],
  gradient: ['6*(x-y)^5', '6*(y-x)^5'],
};

export function vortex(pressure = SADDLE): ExactFlow {
  return ([x, y]) => {
    const [a, b] = [profile(x), profile(y)];
    const [value, ...pressureGradient] = pressure.at(x, y);
    return {
      velocity: [-128 * a[0] * b[1], 128 * a[1] * b[0]],
      gradient: [-128 * a[1] * b[1], -128 * a[0] * b[2], 128 * a[2] * b[0], 128 * a[1] * b[1]],
      laplacian: [-128 * (a[2] * b[1] + a[0] * b[3]), 128 * (a[3] * b[0] + a[1] * b[2])],
      pressure: value,
      pressureGradient,
    };
  };
}

/** On n × n squares, each cut in four. `drag` is θ. */
export function vortexScene(n: number, { viscosity = 1, drag = 0, pressure = SADDLE } = {}): Scene {
  const force = (own: string, other: string, sign: number, gradient: string): string => {
    const [a, b] = [writtenProfile(own), writtenProfile(other)];
    const friction = drag ? ` - ${drag}*${a[0]}*${b[1]}` : '';
    return `${sign * 128}*(${viscosity}*(${a[2]}*${b[1]} + ${a[0]}*${b[3]})${friction}) + ${gradient}`;
  };
  return {
    version: 1,
    title: 'A vortex with a known answer',
    physics: drag ? 'brinkman' : 'stokes',
    mesh: { grid: [n, n], diagonal: 'crisscross' },
    permeability: drag ? viscosity / drag : 1,
    coefficients: {
      viscosity,
      force: [force('x', 'y', 1, pressure.gradient[0]), force('y', 'x', -1, pressure.gradient[1])],
    },
  };
}

export async function problemOf(scene: PhysicsScene | Scene): Promise<PhysicsProblem> {
  const session = new SceneSession();
  const { physics } = await session.build({ permeability: 1, ...scene });
  if (!physics) throw new Error('The scene is of Darcy flow.');
  return physics.problem;
}
