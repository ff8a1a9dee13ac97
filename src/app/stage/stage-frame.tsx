import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Viewport } from '../../view/projection.ts';
import { Callout } from '../kit/index.tsx';
import { useDerived } from '../plugin/registry.ts';
import { listenToKeys } from './keyboard-input.ts';
import { listenToPointers } from './pointer-input.ts';
import { usePointer } from './projection.ts';
import { activeTool, ToolDriver } from './stage-input.ts';

interface FrameProps {
  /** Starts drawing in the container, keeps the stage's projection set, and returns how to stop. */
  mount(container: HTMLElement, onFailure: (message: string) => void): () => void;
  /** Overlays. */
  children?: ReactNode;
}

/** A picture, what lies over it, and between them the surface that takes pointers and keys. */
export function StageFrame({ mount, children }: FrameProps): ReactNode {
  const cells = useRef<HTMLDivElement>(null);
  const surface = useRef<HTMLDivElement>(null);
  const [fault, setFault] = useState<string>();
  const cursor = useDerived(() => activeTool()?.cursor ?? 'crosshair');

  useEffect(() => (cells.current ? mount(cells.current, setFault) : undefined), [mount]);

  useEffect(() => {
    if (!surface.current) return;
    const mounted = new AbortController();
    const tool = new ToolDriver();
    listenToPointers(surface.current, tool, mounted.signal);
    listenToKeys(surface.current, tool, mounted.signal);
    return () => {
      mounted.abort();
      tool.cancel();
    };
  }, []);

  return (
    <div className="layer">
      <div ref={cells} className="layer cells" />
      <div
        ref={surface}
        className="layer surface"
        style={{ cursor }}
        role="application"
        tabIndex={0}
        aria-label="Canvas"
        aria-description="Arrows move the cursor. Enter presses and releases the tool. Shift with arrows pans."
      />
      <div className="layer overlays">
        {children}
        <KeyboardCursor />
      </div>
      {fault && (
        <div className="stage-message">
          <Callout tone="error">The cells cannot be drawn. {fault}</Callout>
        </div>
      )}
    </div>
  );
}

function KeyboardCursor(): ReactNode {
  const pointer = usePointer();
  if (pointer?.device !== 'keyboard') return null;
  const [x, y] = pointer.screen;
  return <div className="keyboard-cursor" style={{ translate: `${x}px ${y}px` }} />;
}

/** The stylesheet says how much room the floating controls take, as the container's padding. */
export function measure(container: HTMLElement): Viewport {
  const style = getComputedStyle(container);
  const side = (name: string): number => parseFloat(style.getPropertyValue(`padding-${name}`));
  return {
    width: container.clientWidth,
    height: container.clientHeight,
    margins: [side('top'), side('right'), side('bottom'), side('left')],
    boldness: parseFloat(style.getPropertyValue('--boldness')) || 1,
  };
}
