export { addContribution, packContribution } from './contribution';
export { eliminateDefinite } from './definite';
export { openFront } from './front';
export { eliminateDominant, eliminateGeneral } from './general';
export { eliminateIndefinite } from './indefinite';
export { continueOrdering, poolNeeded, startOrdering } from './ordering';
