import type { Command } from 'commander';
import type { OptionSpec } from '../../core/options.ts';
import { type Catalogue, describeCatalogue } from '../../methods/describe.ts';
import { alignColumns } from '../terminal.ts';

export function registerMethods(program: Command): void {
  program
    .command('methods')
    .description('list methods, solvers and their options')
    .option('--json', 'print the list as JSON')
    .action(({ json }: { json?: boolean }) => {
      const catalogue = describeCatalogue();
      console.log(json ? JSON.stringify(catalogue, null, 2) : readableCatalogue(catalogue));
    });
}

function readableCatalogue({ methods, iterations, preconditioners }: Catalogue): string {
  const blocks = methods.map(({ id, label, description, group, options }, k) => {
    const rows = Object.entries(options).flatMap(([name, spec]) => [
      [`    ${name}`, spec.description],
      ['', `${allowedValues(spec)}; default ${spec.default}${scope(spec)}`],
    ]);
    const heading = group === methods[k - 1]?.group ? '' : `${group.toUpperCase()}\n\n`;
    return `${heading}${id}: ${label}\n  ${description}\n${alignColumns(rows)}`.trimEnd();
  });
  const solvers = preconditioners.map(({ id, label, backends }) => [
    `  ${id}`,
    label,
    backends.join(', '),
  ]);
  const krylov = iterations.map(({ id, label }) => [`  ${id}`, label]);
  return [
    ...blocks,
    `Iterations\n${alignColumns(krylov)}`,
    `Preconditioners\n${alignColumns(solvers)}`,
  ].join('\n\n');
}

function scope({ when }: OptionSpec): string {
  return when ? `; for ${when.among.join(', ')}` : '';
}

function allowedValues(spec: OptionSpec): string {
  return spec.kind === 'choice'
    ? spec.choices.map(({ id }) => id).join(' | ')
    : `${spec.min} to ${spec.max}`;
}
