import { proxy } from 'comlink';
import { createStore, type StoreApi } from 'zustand';
import { CancelledError, messageOf } from '../../../core/errors.ts';
import type { Manufactured } from '../../../scene/convergence/manufacture.ts';
import type { Level } from '../../../scene/convergence/orders.ts';
import type { RefinementPlan } from '../../../scene/convergence/refinement.ts';
import { useDocument } from '../../api.ts';
import { type SolverPool, solverPool } from '../../pool/pool.ts';

/** A series of refinements, solved in a worker of its own so that stopping it is immediate. */
export interface Study {
  /** What the levels are of. */
  readonly subject?: { readonly made: Manufactured; readonly plan: RefinementPlan };
  readonly levels: readonly Level[];
  readonly running: boolean;
  readonly error?: string;
  start(made: Manufactured, plan: RefinementPlan): Promise<void>;
  stop(): void;
}

export function createStudy(): StoreApi<Study> {
  let pool: SolverPool | undefined;
  return createStore<Study>((set, get) => ({
    levels: [],
    running: false,
    async start(made, plan) {
      get().stop();
      const mine = (pool = solverPool(useDocument.getState().files, 1));
      set({ subject: { made, plan }, levels: [], running: true, error: undefined });
      const onLevel = (level: Level): void => {
        if (pool === mine) set({ levels: [...get().levels, level] });
      };
      try {
        set({ levels: await mine.run((api) => api.refine(made, plan, proxy(onLevel))) });
      } catch (error) {
        if (!(error instanceof CancelledError)) set({ error: messageOf(error) });
      }
      if (pool === mine) get().stop();
    },
    stop() {
      pool?.close();
      pool = undefined;
      set({ running: false });
    },
  }));
}
