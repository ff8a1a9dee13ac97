import type { Command } from 'commander';
import type { OptionSpec } from '../../core/options.ts';
import { type Catalogue, describeCatalogue } from '../../methods/describe.ts';
import type { PhysicsInfo } from '../../methods/physics/describe.ts';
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

function methodBlock({ id, label, description, options }: PhysicsInfo['methods'][number]): string {
  const rows = Object.entries(options).flatMap(([name, spec]) => [
    [`    ${name}`, spec.description],
    ['', `${allowedValues(spec)}; default ${spec.default}${scope(spec)}`],
  ]);
  return `${id}: ${label}\n  ${description}\n${alignColumns(rows)}`.trimEnd();
}

function physicsBlocks(physics: PhysicsInfo): string[] {
  const coefficients = physics.coefficients.map(({ id, label, type, default: value }) => [
    `    ${id}`,
    `${label}: ${type}; default ${JSON.stringify(value)}`,
  ]);
  const conditions = physics.conditions.map(({ id, description }) => [`    ${id}`, description]);
  return [
    `${physics.label.toUpperCase()} ("physics": "${physics.id}")\n  ${physics.description}\n` +
      `  coefficients\n${alignColumns(coefficients)}\n  conditions\n${alignColumns(conditions)}`,
    ...physics.methods.map(methodBlock),
  ];
}

function readableCatalogue({ methods, iterations, preconditioners, physics }: Catalogue): string {
  const blocks = methods.map((method, k) => {
    const heading =
      method.group === methods[k - 1]?.group ? '' : `${method.group.toUpperCase()}\n\n`;
    return heading + methodBlock(method);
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
    ...physics.flatMap(physicsBlocks),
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
