import type { OptionSchema } from '../core/options.ts';
import { PRECONDITIONERS } from '../linalg/preconditioners.ts';
import { SOLVERS } from '../linalg/solvers.ts';
import { type Method, METHOD_GROUPS } from '../problem/types.ts';
import { AUTO } from './auto.ts';
import { METHODS } from './catalogue.ts';
import { PHYSICS } from './physics/catalogue.ts';
import { describePhysics, type PhysicsInfo } from './physics/describe.ts';

export interface Catalogue {
  readonly methods: readonly {
    readonly id: string;
    readonly label: string;
    readonly description: string;
    /** The heading that it is listed under. */
    readonly group: string;
    readonly options: OptionSchema;
  }[];
  readonly iterations: readonly { readonly id: string; readonly label: string }[];
  readonly preconditioners: readonly {
    readonly id: string;
    readonly label: string;
    readonly backends: readonly string[];
  }[];
  /** Those besides Darcy's, each with methods of its own. */
  readonly physics: readonly PhysicsInfo[];
}

/** What can be chosen in a scene's `solver`, as plain data. */
export function describeCatalogue(): Catalogue {
  const records: (typeof AUTO & Pick<Method, 'group'>)[] = [AUTO, ...METHODS];
  return structuredClone({
    methods: METHOD_GROUPS.flatMap((group) =>
      records
        .filter((record) => (record.group ?? METHOD_GROUPS[0]) === group)
        .map(({ id, label, description, options }) => ({ id, label, description, group, options })),
    ),
    iterations: SOLVERS.map(({ id, label }) => ({ id, label })),
    preconditioners: PRECONDITIONERS.map(({ id, label, runsOnGpu }) => ({
      id,
      label,
      backends: runsOnGpu ? ['cpu', 'webgpu'] : ['cpu'],
    })),
    physics: PHYSICS.map(describePhysics),
  });
}
