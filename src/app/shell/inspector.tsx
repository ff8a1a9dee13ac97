import { ChevronDown } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { type ReactNode, useRef, useState } from 'react';
import { Slot } from '../kit/slot.tsx';
import { useApplicable } from '../plugin/registry.ts';
import type { PanelSection } from '../plugin/types.ts';
import { useResults } from '../state/results.ts';
import { showPanel, useWorkspace } from '../state/workspace.ts';
import { Summary } from './summary.tsx';

/** Pixels of a swipe on the sheet's handle, beyond which it is not a tap. */
const SWIPE = 12;

/** A side bar, or on a narrow screen a sheet whose tabs and totals stay in sight. */
export function Inspector(): ReactNode {
  const panels = useApplicable('panels');
  const sections = useApplicable('sections');
  const chosen = useWorkspace((state) => state.panel);
  const open = useWorkspace((state) => state.inspector);
  const ready = useResults(({ model }) => model !== undefined);
  const panel = panels.find(({ id }) => id === chosen) ?? panels[0];
  return (
    <div className="inspector" data-open={open} data-panel={panel.id}>
      <SheetHandle open={open} />
      <Tabs.Root className="tabs" value={panel.id} onValueChange={showPanel}>
        <Tabs.List aria-label="Inspector">
          {panels.map(({ id, label, icon: Glyph }) => (
            <Tabs.Trigger key={id} value={id} onClick={() => showPanel(id)}>
              <Glyph size={16} aria-hidden />
              {label}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        <Tabs.Content key={panel.id} value={panel.id} className="panel">
          {ready && open && (
            <>
              {panel.Component && (
                <div className="section stack">
                  <Slot>
                    <panel.Component />
                  </Slot>
                </div>
              )}
              {sections
                .filter((section) => section.panel === panel.id)
                .map((section) => (
                  <Section key={section.id} section={section} />
                ))}
            </>
          )}
        </Tabs.Content>
      </Tabs.Root>
      <Summary />
    </div>
  );
}

function SheetHandle({ open }: { open: boolean }): ReactNode {
  const startY = useRef(0);
  const setOpen = (inspector: boolean): void => useWorkspace.setState({ inspector });
  return (
    <button
      className="sheet-handle"
      aria-label="Inspector"
      aria-expanded={open}
      onPointerDown={(event) => {
        startY.current = event.clientY;
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerUp={({ clientY }) =>
        setOpen(Math.abs(clientY - startY.current) > SWIPE ? clientY < startY.current : !open)
      }
      // A click that no pointer made comes from the keyboard.
      onClick={({ detail }) => detail === 0 && setOpen(!open)}
    />
  );
}

/** Sections that the user has opened or closed, which a change of tab would otherwise forget. */
const toggled = new Map<string, boolean>();

function Section({ section }: { section: PanelSection }): ReactNode {
  const [open, setOpen] = useState(toggled.get(section.id) ?? !section.collapsed);
  function toggle(): void {
    toggled.set(section.id, !open);
    setOpen(!open);
  }
  return (
    <section className="section stack" aria-label={section.title}>
      <h2>
        <button aria-expanded={open} onClick={toggle}>
          {section.title}
          <ChevronDown size={14} aria-hidden />
        </button>
      </h2>
      {open && (
        <Slot>
          <section.Component />
        </Slot>
      )}
    </section>
  );
}
