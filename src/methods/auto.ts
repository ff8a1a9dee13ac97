import type { Method, Problem } from '../problem/types.ts';
import { hybrid } from './hybrid/method.ts';
import { NETWORK_OPTIONS } from './network/solve.ts';

/** Not a method but a choice of one; listed first in menus. */
export const AUTO: Pick<Method, 'id' | 'label' | 'description' | 'options'> = {
  id: 'auto',
  label: 'Automatic',
  description: 'The fastest route to the lowest-order Raviart-Thomas answer.',
  options: NETWORK_OPTIONS,
};

export function fastestMethod(problem: Problem): Method {
  return [hybrid].find((method) => method.accepts(problem) === true) ?? hybrid;
}
