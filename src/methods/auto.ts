import type { Method, Problem } from '../problem/types.ts';
import { fractured } from './fractures/method.ts';
import { hybrid } from './hybrid/method.ts';
import { NETWORK_OPTIONS } from './network/solve.ts';
import { mortar } from './sheets/methods.ts';
import { streamBasis } from './stream-function/basis.ts';
import { streamFunction } from './stream-function/method.ts';

/** Each circuit costs one more solve, and the hybridised system costs about three. */
const CHEAP_CIRCUITS = 1;

/** Not a method but a choice of one; listed first in menus. */
export const AUTO: Pick<Method, 'id' | 'label' | 'description' | 'options'> = {
  id: 'auto',
  label: 'Automatic',
  description: 'The fastest route to the lowest-order Raviart-Thomas answer.',
  options: NETWORK_OPTIONS,
};

/** The methods to try, fastest first. The next takes over if one stalls or breaks down. */
export function automaticRoutes(problem: Problem): Method[] {
  if (problem.fractures) return [fractured];
  if (problem.step) return [hybrid];
  if (problem.mesh.seams) return [mortar];
  const streamIsCheap =
    !problem.mesh.joins &&
    streamFunction.accepts(problem) === true &&
    streamBasis(problem).circuitCount <= CHEAP_CIRCUITS;
  return streamIsCheap ? [streamFunction, hybrid] : [hybrid];
}
