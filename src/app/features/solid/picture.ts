import { shallow } from 'zustand/shallow';
import { formatCount } from '../../../core/format.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { type Point, Projection } from '../../../view/projection.ts';
import { naturalExaggeration, pictureBounds, SolidCamera } from '../../../view/solid/camera.ts';
import { type CellHit, pick, withinCell } from '../../../view/solid/pick.ts';
import { SolidView } from '../../../view/solid/solid-view.ts';
import {
  camera as framing,
  currentColouring,
  currentModel,
  useResults,
  useStage,
  useView,
} from '../../api.ts';
import { deformationScale, usePhase } from '../../stage/motion.ts';
import { measure } from '../../stage/stage-frame.tsx';
import { useSpace } from '../flow/space.ts';
import { currentCut, currentCutaway, layerCount } from './cut.ts';
import { dress, shapeOf } from './dress.ts';
import { beginTurn } from './gestures.ts';
import { exaggeration, orbit } from './settings.ts';
import { type SolidState, useSolid } from './state.ts';
import { SurfaceFeed } from './surface-feed.ts';

/** Keeps a `SolidView`, its camera and its faces in step with the stores, without React. */
export function mountSolid(container: HTMLElement, onFailure: (text: string) => void): () => void {
  const view = new SolidView(container, onFailure);
  let viewport = measure(container);
  let feed: SurfaceFeed | undefined;
  let aimed: unknown[] = [];
  let drawn: unknown[] = [];

  function currentSkin(): SolidState['skin'] {
    const { skin } = useSolid.getState();
    return skin?.on === feed?.shown?.surface ? skin : undefined;
  }

  function hitAt(pixel: Point): CellHit | undefined {
    const { camera } = useSolid.getState();
    if (!camera || !feed?.shown) return undefined;
    const skin = currentSkin();
    const surface = skin ? shapeOf(skin, deformationScale()).shape : feed.shown.surface;
    const hit = pick(surface, camera, pixel, currentCutaway() === 'inside');
    return hit && withinCell(feed.mesh, hit);
  }

  function aim({ bounds, sheets }: Mesh): void {
    const stretch = exaggeration.get() ?? naturalExaggeration(bounds);
    const parts = [bounds, viewport, framing.get(), orbit.get(), stretch];
    if (shallow(parts, aimed)) return;
    aimed = parts;
    const projection = new Projection(pictureBounds(bounds, stretch), viewport, framing.get());
    const camera = new SolidCamera(bounds, projection, orbit.get(), stretch, sheets?.box);
    const toScreen = (place: ArrayLike<number>): Point => camera.toScreen(place);
    useSolid.setState({ camera });
    useSpace.setState({
      space: { placeAt: (pixel) => hitAt(pixel)?.point, toScreen, turn: beginTurn },
    });
    useStage.setState({ projection });
  }

  function update(): void {
    const model = currentModel();
    if (!model || model.geometry || viewport.width === 0 || viewport.height === 0) return;
    const { mesh } = model;
    if (feed?.mesh !== mesh) {
      feed?.dispose();
      feed = new SurfaceFeed(mesh, update);
    }
    feed.request(currentCut(), model);
    aim(mesh);
    const { camera } = useSolid.getState();
    if (!camera || !feed.shown) return;
    const { surface, cut } = feed.shown;
    const colouring = currentColouring();
    const closedFacing = currentCutaway() === 'inside' ? 'far' : 'near';
    const facing = cut.slices || mesh.dimension < 3 ? 'both' : closedFacing;
    const [skin, scale, phase] = [currentSkin(), deformationScale(), usePhase.getState()];
    const parts = [
      skin,
      scale,
      phase,
      camera,
      surface,
      facing,
      colouring?.field,
      colouring?.map,
      colouring?.range,
    ];
    if (shallow(parts, drawn)) return;
    drawn = parts;
    const plain = { surface, colouring, cellCount: mesh.cellCount };
    view.show({ camera, facing, ...(skin ? dress(skin, plain, colouring, scale, phase) : plain) });
    const layer = cut.layer === undefined ? '' : `Layer ${cut.layer + 1} of ${layerCount(mesh)}: `;
    const caption = `${layer}${formatCount(surface.faceCount)} faces on show`;
    const before = useSolid.getState();
    if (before.surface !== surface || before.caption !== caption)
      useSolid.setState({ surface, caption });
  }

  const observer = new ResizeObserver(() => {
    viewport = measure(container);
    update();
    view.draw();
  });
  observer.observe(container);
  const subscriptions = [
    ...[useResults, useView, usePhase].map((store) => store.subscribe(update)),
    useSolid.subscribe((now, before) => now.skin !== before.skin && update()),
  ];
  useSolid.setState({ view, pick: hitAt });
  useStage.setState({ cells: (pixelRatio) => view.draw(pixelRatio) });
  return () => {
    observer.disconnect();
    subscriptions.forEach((unsubscribe) => unsubscribe());
    useSolid.setState({}, true);
    useSpace.setState({}, true);
    useStage.setState({}, true);
    feed?.dispose();
    view.dispose();
  };
}
