import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';

export type Tone = 'info' | 'warning' | 'error';

export interface Notice {
  /** A notice replaces the one with the same key, which by default is its text. */
  readonly key: string;
  /** Information fades by itself; warnings and errors wait to be dismissed. */
  readonly tone: Tone;
  readonly title?: string;
  readonly text: string;
  readonly action?: { readonly label: string; run(): void };
}

const MOST_NOTICES = 4;

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function notify(text: string, details: Partial<Omit<Notice, 'text'>> = {}): void {
  const notice: Notice = { key: text, tone: 'info', text, ...details };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter(({ key }) => key !== notice.key), notice].slice(-MOST_NOTICES),
  }));
}

export function notifyError(error: unknown, title?: string): void {
  notify(messageOf(error), { tone: 'error', title });
}

export function dismissNotice(key: string): void {
  const { notices } = useNotices.getState();
  const rest = notices.filter((notice) => notice.key !== key);
  if (rest.length < notices.length) useNotices.setState({ notices: rest });
}

/** Runs an action of the user's, and shows what it throws. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    notifyError(error);
  }
}
