import { lazy, type ReactNode, useEffect } from 'react';
import { drawAxisLabels } from '../../../view/solid/axis-labels.ts';
import { drawTag } from '../../../view/tracing/marks.ts';
import {
  activeTool,
  CanvasLayer,
  type DrawLayer,
  inScope,
  useDerived,
  useQuery,
  useResults,
} from '../../api.ts';
import { themeColour } from '../../kit/index.tsx';
import { Slot } from '../../kit/slot.tsx';
import { StageFrame } from '../../stage/stage-frame.tsx';
import { BoundaryPopover } from '../boundaries/overlays.tsx';
import { BrushRing } from '../brush/overlays.tsx';
import { ZoomControls } from '../canvas/zoom-controls.tsx';
import { Labels } from '../flow/labels.tsx';
import { Probe } from '../flow/probe.tsx';
import { InspectOverlay } from '../inspect/overlay.tsx';
import { hasSkeleton } from '../multiscale/settings.ts';
import { Lines } from './lines.tsx';
import { mountSolid } from './picture.ts';
import { orbit, turnBy } from './settings.ts';
import { SideLabels } from './side-labels.tsx';
import { queries, useSolid } from './state.ts';

/** Degrees of azimuth and elevation. */
const TURNS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [10, 0],
  ArrowRight: [-10, 0],
  ArrowUp: [0, -10],
  ArrowDown: [0, 10],
};

const NetworkInSolid = lazy(() => import('../network/in-solid.tsx'));
const PhysicsInSolid = lazy(() => import('../physics/solid.tsx'));

const FracturePlanes = lazy(() => import('../fractures/planes.tsx'));
const SkeletonInSolid = lazy(() => import('../multiscale/in-solid.tsx'));

const askBores = (): ReturnType<typeof queries.bores> => queries.bores();

/** With the Orbit tool the arrow keys turn the solid, instead of moving the cursor. */
function turnByKey(event: KeyboardEvent): void {
  const turn = TURNS[event.key];
  const plain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey);
  const onCanvas = event.target instanceof Element && event.target.matches('.surface');
  if (!turn || !plain || !onCanvas || activeTool()?.id !== 'orbit') return;
  event.preventDefault();
  event.stopPropagation();
  turnBy(orbit.get(), ...turn);
}

/** The stage for solids and for tilted or curved surfaces. */
export default function SolidStage(): ReactNode {
  const model = useResults((results) => results.model);
  // All of it, so that the probe reads again whenever the picture changes.
  const { camera } = useSolid();
  const tool = useDerived(() => activeTool()?.id);
  const hasMacroCells = useDerived(hasSkeleton);
  const bores = useQuery(
    model?.scene.wells?.length && inScope('wells') ? askBores : null,
    'problem',
  ).value;

  useEffect(() => {
    addEventListener('keydown', turnByKey, true);
    return () => removeEventListener('keydown', turnByKey, true);
  }, []);

  const drawNames: DrawLayer = (context, projection) => {
    if (!camera || !model) return;
    drawAxisLabels(context, camera, model.units.labels.length, themeColour('text-soft'));
    for (const { name, ends } of bores ?? []) {
      const [x, y] = camera.toScreen(ends.slice(3));
      drawTag(context, projection, name, [x, y - 14]);
    }
  };

  return (
    <StageFrame mount={mountSolid}>
      {camera && <Lines camera={camera} bores={bores} />}
      {model?.physics && (
        <Slot>
          <PhysicsInSolid />
        </Slot>
      )}
      {model?.scene.fractures && (
        <Slot>
          <FracturePlanes />
        </Slot>
      )}
      {model?.mesh.sheets && !model.physics && (
        <Slot>
          <NetworkInSolid />
        </Slot>
      )}
      {hasMacroCells && (
        <Slot>
          <SkeletonInSolid />
        </Slot>
      )}
      <CanvasLayer draw={drawNames} />
      {inScope('flux') && <Labels />}
      {inScope('darcy') && <InspectOverlay />}
      {model && camera && (tool === 'orbit' || tool === 'solid-boundary') && (
        <SideLabels model={model} camera={camera} all={tool !== 'orbit'} />
      )}
      <BoundaryPopover />
      {(tool === 'solid-brush' || tool === 'solid-eraser') && <BrushRing />}
      {tool === 'probe' && <Probe />}
      <ZoomControls />
    </StageFrame>
  );
}
