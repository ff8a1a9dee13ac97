import { shallow } from 'zustand/shallow';
import { atPhase } from '../../view/fields.ts';
import type { PlanePicture } from '../../view/plane-surface.ts';
import { PlaneView } from '../../view/plane-view.ts';
import { Projection } from '../../view/projection.ts';
import { useResults } from '../state/results.ts';
import { camera, showContours, showMesh, useView } from '../state/view.ts';
import { currentColouring } from './colouring.ts';
import { deformedPositions, usePhase } from './motion.ts';
import { useStage } from './projection.ts';
import { measure } from './stage-frame.tsx';

/** Keeps a `PlaneView` and the stage's projection in step with the stores, without React. */
export function mountPicture(
  container: HTMLElement,
  onFailure: (text: string) => void,
): () => void {
  const view = new PlaneView(container, onFailure);
  let viewport = measure(container);
  let aimed: unknown[] = [];
  let drawn: unknown[] = [];
  let picture: PlanePicture | undefined;

  function update(): void {
    const { model, status, contours } = useResults.getState();
    const geometry = model?.geometry;
    if (!geometry || viewport.width === 0 || viewport.height === 0) return;
    const aim = [geometry, viewport, camera.get()];
    if (!shallow(aim, aimed)) {
      aimed = aim;
      const projection = new Projection(geometry.bounds, viewport, camera.get());
      // For programs that drive the page, which must know where a point of the domain is.
      container.dataset.projection = JSON.stringify(projection);
      useStage.setState({ projection });
    }
    const { projection } = useStage.getState();
    if (!projection) return;

    const colouring = currentColouring();
    const sameDomain = JSON.stringify(picture?.geometry.bounds) === JSON.stringify(geometry.bounds);
    // The old mesh stays until the new one has colours, so that changing resolution does not flash.
    picture =
      picture && sameDomain && !colouring && status === 'solving'
        ? { ...picture, projection }
        : {
            geometry,
            positions: deformedPositions(),
            projection,
            colouring,
            contours: showContours.get() ? contours : undefined,
            edges: showMesh.get(),
          };
    const phase = usePhase.getState();
    const parts = [
      phase,
      ...Object.values({ ...picture, colouring: 0 }),
      ...Object.values(picture.colouring ?? {}),
    ];
    if (shallow(parts, drawn)) return;
    drawn = parts;
    const shown = picture.colouring;
    view.show({ ...picture, colouring: shown && { ...shown, field: atPhase(shown.field, phase) } });
  }

  const observer = new ResizeObserver(() => {
    viewport = measure(container);
    update();
    view.draw();
  });
  observer.observe(container);
  const subscriptions = [useResults, useView, usePhase].map((store) => store.subscribe(update));
  useStage.setState({ cells: (pixelRatio) => view.draw(pixelRatio) });
  return () => {
    observer.disconnect();
    subscriptions.forEach((unsubscribe) => unsubscribe());
    useStage.setState({}, true);
    view.dispose();
  };
}
