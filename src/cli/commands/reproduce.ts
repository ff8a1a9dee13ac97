import type { Command } from 'commander';
import { findRecord } from '../../core/options.ts';
import { STUDIES } from '../../studies/catalogue.ts';
import { describeExpectation, formatFigure } from '../../studies/rows.ts';
import { runStudy, type StudySettings } from '../../studies/run-study.ts';
import type { Study, StudyResult, StudyRow } from '../../studies/types.ts';
import { FAILED } from '../exit-status.ts';
import { watched } from '../terminal.ts';

interface Flags {
  readonly json?: boolean;
  readonly full?: boolean;
}

export function registerReproduce(program: Command): void {
  program
    .command('reproduce')
    .description('run published experiments again and compare the numbers')
    .argument('[id]', `one of ${STUDIES.map(({ id }) => id).join(', ')}; all of them by default`)
    .option('--json', 'print the rows as JSON')
    .option('--full', 'include the cases that take long')
    .action(reproduce);
}

async function reproduce(id: string | undefined, { json, full }: Flags): Promise<void> {
  const studies = id === undefined ? STUDIES : [findRecord(STUDIES, id, 'study')];
  const run = json ? runStudy : printStudy;
  const results: StudyResult[] = [];
  for (const study of studies) {
    results.push(await watched(({ signal }) => run(study, { full, signal })));
  }
  if (json) console.log(JSON.stringify(results, null, 2));
  if (results.some(({ rows }) => rows.some((row) => !row.ok))) process.exitCode = FAILED;
}

async function printStudy(study: Study, settings: StudySettings): Promise<StudyResult> {
  console.log(`${study.id}: ${study.title}\n${study.citation}\n`);
  console.log(line('', 'computed', 'expected', 'origin', 'quantity'));
  const result = await runStudy(study, { ...settings, onRow: (row) => console.log(rowLine(row)) });
  console.log(`\n${tally(result.rows)}\n`);
  return result;
}

/** Rows are printed as they come, so the one column of unknown width is the last. */
function line(
  verdict: string,
  computed: string,
  expected: string,
  origin: string,
  quantity: string,
): string {
  return `${verdict.padEnd(4)} ${computed.padStart(10)}  ${expected.padEnd(15)} ${origin.padEnd(11)} ${quantity}`;
}

function rowLine(row: StudyRow): string {
  const passed = row.tolerance === null ? '' : 'ok';
  return line(
    row.ok ? passed : 'FAIL',
    formatFigure(row.computed),
    describeExpectation(row),
    row.origin,
    row.quantity,
  );
}

function tally(rows: readonly StudyRow[]): string {
  const judged = rows.filter((row) => row.tolerance !== null || !row.ok);
  const passed = `${judged.filter((row) => row.ok).length} of ${judged.length} checks pass.`;
  const others = rows.length - judged.length;
  return others > 0 ? `${passed} The other ${others} figures are shown, not judged.` : passed;
}
