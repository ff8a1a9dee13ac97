import type { OptionSchema } from '../core/options.ts';
import { PRECONDITIONERS } from '../linalg/preconditioners.ts';
import { AUTO } from './auto.ts';
import { METHODS } from './catalogue.ts';

export interface Catalogue {
  readonly methods: readonly {
    readonly id: string;
    readonly label: string;
    readonly description: string;
    readonly options: OptionSchema;
  }[];
  readonly preconditioners: readonly {
    readonly id: string;
    readonly label: string;
    readonly backends: readonly string[];
  }[];
}

/** What can be chosen in a scene's `solver`, as plain data. */
export function describeCatalogue(): Catalogue {
  return structuredClone({
    methods: [AUTO, ...METHODS].map(({ id, label, description, options }) => ({
      id,
      label,
      description,
      options,
    })),
    preconditioners: PRECONDITIONERS.map(({ id, label, runsOnGpu }) => ({
      id,
      label,
      backends: runsOnGpu ? ['cpu', 'webgpu'] : ['cpu'],
    })),
  });
}
