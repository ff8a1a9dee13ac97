import { Share2 } from 'lucide-react';
import { attempt, currentModel, type Feature, useWorkspace } from '../../api.ts';
import { EMBEDDED, hasLink } from './address.ts';
import { share, ShareButton } from './share-button.tsx';

if (EMBEDDED) useWorkspace.setState({ inspector: false });

async function open(): Promise<boolean> {
  return hasLink() && (await import('./open-link.ts')).openLink();
}

const hasScene = (): boolean => currentModel() !== undefined;

export default {
  scope: 'any',
  openers: [{ id: 'link', order: 10, open }],
  // A link that is pasted into an open tab changes only the fragment.
  start: () => addEventListener('hashchange', () => void attempt(open)),
  widgets: [{ id: 'share', order: 60, place: 'topBar', applies: hasScene, Component: ShareButton }],
  commands: [
    {
      id: 'share',
      order: 105,
      menu: 'file',
      label: 'Share or embed…',
      icon: Share2,
      applies: hasScene,
      run: share,
    },
  ],
} satisfies Feature;
