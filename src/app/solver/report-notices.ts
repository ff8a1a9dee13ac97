import type { SolveReport } from '../../problem/types.ts';
import { useLoan } from '../state/document.ts';
import { dismissNotice, notify } from '../state/notices.ts';

let announced = new Set<string>();

/** Shows what a solve has to say, but not again after every dab of the brush. */
export function announceReport({
  notices,
  status,
  backendReason,
}: Pick<SolveReport, 'notices' | 'status' | 'backendReason'>): void {
  dismissNotice('convergence');
  // A lesson says in its own words what is worth noticing.
  const inLesson = useLoan.getState();
  const gists = new Set<string>();
  for (const text of notices) {
    const gist = text.replace(/[-\d.,e]*\d/g, '');
    gists.add(gist);
    if (status !== 'converged' && text.startsWith('Not converged')) {
      notify(text, { key: 'convergence', tone: 'warning' });
    } else if (!announced.has(gist) && (text === backendReason || !inLesson)) {
      notify(text, text === backendReason ? { key: 'backend', tone: 'warning' } : { key: gist });
    }
  }
  announced = gists;
}
