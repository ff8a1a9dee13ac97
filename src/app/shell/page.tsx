import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../kit/index.tsx';
import { Slot } from '../kit/slot.tsx';
import { applicable } from '../plugin/registry.ts';
import type { Page } from '../plugin/types.ts';
import { navigate, useWorkspace } from '../state/workspace.ts';

export function currentPage(): Page | undefined {
  const [id] = useWorkspace.getState().route.split('/');
  return applicable('pages').find((page) => page.id === id);
}

export function PageView({ page }: { page: Page }): ReactNode {
  return (
    <main className="page">
      <div className="page-body stack">
        <div>
          <Button variant="quiet" icon={ArrowLeft} autoFocus onClick={() => navigate('')}>
            Back to the scene
          </Button>
        </div>
        <h2>{page.title}</h2>
        <Slot key={page.id}>
          <page.Component />
        </Slot>
      </div>
    </main>
  );
}
