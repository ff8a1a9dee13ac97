import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { showDialog } from '../../api.ts';
import { Button } from '../../kit/index.tsx';
import { useAutosave } from './autosave.ts';
import { RecentDialog } from './parts.ts';

/** Stays in sight for as long as any work is not in the store, even if its notice is dismissed. */
export function SaveState(): ReactNode {
  const state = useAutosave(({ unsaved }) => {
    if ([...unsaved.values()].some(({ fault }) => fault)) return 'failed';
    return unsaved.size > 0 ? 'saving' : 'saved';
  });
  if (state !== 'failed') return <span hidden data-autosave={state} />;
  return (
    <Button
      className="badge"
      style={{ color: 'var(--error)' }}
      icon={TriangleAlert}
      data-autosave={state}
      onClick={() => showDialog(RecentDialog)}
    >
      Not saved
    </Button>
  );
}
