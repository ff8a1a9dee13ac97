import type { Mesh } from '../../../mesh/types.ts';
import type { Cut } from '../../../view/solid/extractor.ts';
import { currentModel, useView } from '../../api.ts';
import { showMesh } from '../../state/view.ts';
import * as settings from './settings.ts';

export type Cutaway = ReturnType<typeof settings.cutaway.get>;

export function layerCount(mesh: Mesh | undefined): number {
  return mesh?.dimension === 3 ? (mesh.grid?.counts[2] ?? 0) : 0;
}

export function offeredCutaways(mesh: Mesh | undefined): Cutaway[] {
  if (mesh?.dimension !== 3) return ['block'];
  return layerCount(mesh) > 0
    ? ['block', 'inside', 'slices', 'layer']
    : ['block', 'inside', 'slices'];
}

/** The chosen one, if this mesh offers it. */
export function currentCutaway(): Cutaway {
  // A closed block would hide its fractures.
  const opens = currentModel()?.scene.fractures && !useView.getState().cutaway;
  const chosen = opens ? 'inside' : settings.cutaway.get();
  return offeredCutaways(currentModel()?.mesh).includes(chosen) ? chosen : 'block';
}

export function currentLayer(): number {
  return Math.min(settings.layer.get() ?? Infinity, layerCount(currentModel()?.mesh));
}

/** Shows the next layer up or down; from another cutaway, the layer last shown. */
export function stepLayer(step: number): void {
  if (currentCutaway() !== 'layer') return settings.cutaway.set('layer');
  settings.layer.set(
    Math.min(layerCount(currentModel()?.mesh), Math.max(1, currentLayer() + step)),
  );
}

export function currentCut(): Cut {
  const cutaway = currentCutaway();
  const [least, greatest] = settings.threshold.get();
  return {
    clip: settings.clip.get(),
    slices: cutaway === 'slices' ? settings.slices.get() : undefined,
    layer: cutaway === 'layer' ? currentLayer() - 1 : undefined,
    threshold:
      (least ?? greatest) === null ? undefined : [least ?? -Infinity, greatest ?? Infinity],
    edges: showMesh.get(),
  };
}
