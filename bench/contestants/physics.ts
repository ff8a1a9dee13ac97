/** Solves a scene file of a physics besides Darcy's, and prints its time and its totals. */
import { openScene } from '../../src/cli/open-scene.ts';
import type { PhysicsSummary } from '../../src/scene/physics/summary.ts';
import type { PhysicsScene } from '../../src/scene/types.ts';

export interface PhysicsTiming extends Pick<
  PhysicsSummary,
  'method' | 'cells' | 'unknowns' | 'totals'
> {
  readonly seconds: number;
}

const { scene, session } = await openScene(process.argv[2]);
const { summary } = await session.solvePhysics(scene as PhysicsScene);
if (!summary.converged) throw new Error(summary.notices.join('\n'));
const timing: PhysicsTiming = { ...summary, seconds: summary.seconds.solve };
console.log(JSON.stringify(timing));
