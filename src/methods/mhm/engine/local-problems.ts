import type { LocalProblem } from './types.ts';

/** The local problems that a worker can run, by id. Each is loaded when it is first needed. */
export const LOCAL_PROBLEMS: Readonly<Record<string, () => Promise<LocalProblem<never>>>> = {
  darcy: async () => (await import('../darcy/local-problem.ts')).darcyLocal,
  'darcy-mixed': async () => (await import('../hdiv/mixed-local.ts')).mixedLocal,
  elasticity: async () => (await import('../../elasticity/local.ts')).elasticCell,
  helmholtz: async () => (await import('../../helmholtz/local.ts')).waveCell,
  stokes: async () => (await import('../../stokes/mhm/local.ts')).stokesLocalProblem,
};
