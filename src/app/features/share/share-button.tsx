import { ExternalLink, Share2 } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import { attempt, showDialog } from '../../api.ts';
import { Button } from '../../kit/index.tsx';
import { EMBEDDED } from './address.ts';
import './share.css';

const ShareDialog = lazy(() => import('./share-dialog.tsx'));

export function share(): void {
  showDialog(ShareDialog);
}

async function leaveFrame(): Promise<void> {
  await (await import('./current-link.ts')).openInNewTab();
}

export function ShareButton(): ReactNode {
  const label = EMBEDDED ? 'Open in Darcylab' : 'Share';
  return (
    <Button
      className="share-button"
      variant="primary"
      icon={EMBEDDED ? ExternalLink : Share2}
      aria-label={label}
      title={label}
      onClick={() => attempt(EMBEDDED ? leaveFrame : share)}
    >
      <span>{label}</span>
    </Button>
  );
}
