import { formatNumber } from '../core/format.ts';
import type { Progress } from '../problem/types.ts';

/** Work shorter than this shows no progress, and the line is redrawn no more often than this. */
const QUIET_MS = 400;
const REDRAW_MS = 100;

/** Users' text with its control characters made harmless, so that it cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** Rows of text as columns, two spaces apart. */
export function alignColumns(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((text, k) => (widths[k] = Math.max(widths[k] ?? 0, text.length)));
  const lines = rows.map((row) => row.map((text, k) => text.padEnd(widths[k])).join('  '));
  return printable(lines.map((line) => line.trimEnd()).join('\n'));
}

export interface Watch {
  /** Fires on the first Ctrl-C. The second ends the process at once. */
  readonly signal: AbortSignal;
  /** Shows a line of progress on standard error. */
  show(text: string): void;
  onProgress(progress: Progress): void;
}

/** Runs long work with a progress line, which by default only a terminal gets, and with Ctrl-C. */
export async function watched<T>(
  work: (watch: Watch) => Promise<T>,
  showProgress: boolean = process.stderr.isTTY,
): Promise<T> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const { isTTY } = process.stderr;
  let due = performance.now() + (isTTY ? QUIET_MS : 0);
  let shown = false;
  function show(text: string): void {
    if (!showProgress || performance.now() < due) return;
    due = performance.now() + REDRAW_MS;
    shown = true;
    process.stderr.write(isTTY ? `\r\x1b[K${printable(text)}` : `${printable(text)}\n`);
  }

  process.once('SIGINT', cancel);
  try {
    return await work({ signal: controller.signal, show, onProgress: (at) => show(describe(at)) });
  } finally {
    process.off('SIGINT', cancel);
    if (shown && isTTY) process.stderr.write('\r\x1b[K');
  }
}

function describe({ stage, history, fraction }: Progress): string {
  if (history) {
    return `iteration ${history.length - 1}, residual ${formatNumber(history[history.length - 1], 2)}`;
  }
  return fraction === undefined ? `${stage}…` : `${stage}… ${Math.round(100 * fraction)}%`;
}
