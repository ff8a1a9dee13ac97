import { Upload } from 'lucide-react';
import { Tooltip } from 'radix-ui';
import type { ReactNode } from 'react';
import { Slot } from '../kit/slot.tsx';
import { useApplicable, useDerived } from '../plugin/registry.ts';
import { useResults } from '../state/results.ts';
import { useWorkspace } from '../state/workspace.ts';
import { useDragDepth } from './drops.ts';
import { Inspector } from './inspector.tsx';
import { Legend } from './legend.tsx';
import { Notices } from './notices.tsx';
import { currentPage, PageView } from './page.tsx';
import { SolveProgress } from './solve-progress.tsx';
import { ToolOptions, ToolRail } from './tools.tsx';
import { TopBar } from './top-bar.tsx';
import { Widgets } from './widgets.tsx';

export function App(): ReactNode {
  const page = useDerived(currentPage);
  const companion = useApplicable('companions').at(0);
  const Dialog = useWorkspace((state) => state.Dialog);
  const dragging = useDragDepth((depth) => depth > 0);
  return (
    <Tooltip.Provider delayDuration={450}>
      <TopBar />
      <div className="body">
        <main className="workspace" data-companion={companion?.id} inert={page !== undefined}>
          <StageArea />
          {companion ? (
            <Slot key={companion.id}>
              <companion.Component />
            </Slot>
          ) : (
            <Inspector />
          )}
        </main>
        {page && <PageView page={page} />}
        <Notices />
        {dragging && (
          <div className="drop-target">
            <Upload size={28} aria-hidden />
            Drop a scene, a mesh or a permeability field
          </div>
        )}
      </div>
      {Dialog && (
        <Slot>
          <Dialog />
        </Slot>
      )}
    </Tooltip.Provider>
  );
}

function StageArea(): ReactNode {
  const stage = useApplicable('stages').at(0);
  const status = useResults((results) => results.status);
  const ready = useResults(({ model }) => model !== undefined);
  return (
    <div className="stage-column">
      <div className="stage" data-status={status}>
        {ready && <ToolRail />}
        {ready && <ToolOptions />}
        {stage && (
          <Slot key={stage.id}>
            <stage.Component />
          </Slot>
        )}
        <div className="corner">
          <Widgets place="corner" />
        </div>
        <Legend />
        <SolveProgress />
      </div>
      <div className="dock">
        <Widgets place="dock" />
      </div>
    </div>
  );
}
