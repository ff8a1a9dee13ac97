import { Pacer } from '../core/pacer.ts';
import type { Study, StudyResult, StudyRow } from './types.ts';

export interface StudySettings {
  /** Includes the cases that take long. */
  readonly full?: boolean;
  /** Aborting rejects the run with `CancelledError`. */
  readonly signal?: AbortSignal;
  /** Called with each row as soon as it is known. */
  readonly onRow?: (row: StudyRow) => void;
}

export async function runStudy(
  study: Study,
  { full = false, signal, onRow }: StudySettings = {},
): Promise<StudyResult> {
  const { id, title, citation } = study;
  const pacer = new Pacer(signal);
  const rows: StudyRow[] = [];
  for await (const row of study.run({ full, pacer, signal })) {
    rows.push(row);
    onRow?.(row);
    await pacer.checkpoint();
  }
  return { id, title, citation, rows };
}
