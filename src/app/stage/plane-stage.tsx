import { type ReactNode, useEffect, useRef, useState } from 'react';
import { tracePolylines } from '../../view/marks.ts';
import { Callout, themeColour } from '../kit/index.tsx';
import { Slot } from '../kit/slot.tsx';
import { useApplicable, useDerived } from '../plugin/registry.ts';
import { useResults } from '../state/results.ts';
import { CanvasLayer } from './canvas-layer.tsx';
import { listenToKeys } from './keyboard-input.ts';
import { mountPicture } from './plane-picture.ts';
import { listenToPointers } from './pointer-input.ts';
import { usePointer } from './projection.ts';
import { activeTool, ToolDriver } from './stage-input.ts';

/** The cells, the features' overlays, and the surface that takes pointers and keys. */
export default function PlaneStage(): ReactNode {
  const cells = useRef<HTMLDivElement>(null);
  const surface = useRef<HTMLDivElement>(null);
  const [fault, setFault] = useState<string>();
  const overlays = useApplicable('overlays');
  const cursor = useDerived(() => activeTool()?.cursor ?? 'crosshair');

  useEffect(() => (cells.current ? mountPicture(cells.current, setFault) : undefined), []);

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
    <div className="plane">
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
        <Outline />
        {overlays.map(({ id, Component }) => (
          <Slot key={id}>
            <Component />
          </Slot>
        ))}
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

function Outline(): ReactNode {
  const outline = useResults(({ model }) => model?.geometry?.outline);
  return (
    <CanvasLayer
      draw={(context, projection) => {
        context.beginPath();
        tracePolylines(context, projection, outline ?? []);
        context.strokeStyle = themeColour('wall');
        context.lineWidth = 2;
        context.lineJoin = context.lineCap = 'round';
        context.stroke();
      }}
    />
  );
}

function KeyboardCursor(): ReactNode {
  const pointer = usePointer();
  if (pointer?.device !== 'keyboard') return null;
  const [x, y] = pointer.screen;
  return <div className="keyboard-cursor" style={{ translate: `${x}px ${y}px` }} />;
}
