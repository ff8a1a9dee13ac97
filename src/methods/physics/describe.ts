import type { Physics, PhysicsMethod } from '../../problem/physics.ts';

/** A physics as plain data. */
export interface PhysicsInfo extends Omit<Physics, 'methods' | 'starter' | 'check'> {
  readonly methods: readonly Omit<PhysicsMethod, 'accepts' | 'solve'>[];
}

export function describePhysics(physics: Physics): PhysicsInfo {
  // JSON leaves out the functions.
  return JSON.parse(JSON.stringify(physics)) as PhysicsInfo;
}
