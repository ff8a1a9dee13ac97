import * as v from 'valibot';
import { create } from 'zustand';
import type { Scene } from '../../scene/types.ts';
import { COLOUR_MAPS, type ColourMapId } from '../../view/colour-maps.ts';
import type { Range } from '../../view/fields.ts';
import { type Camera, MAX_ZOOM, MIN_ZOOM } from '../../view/projection.ts';
import { currentScene } from './document.ts';

/** What a link restores besides the scene, as `scene.view` has it. Read it through settings. */
export const useView = create<Readonly<Record<string, unknown>>>(() => ({}));

export interface ViewSetting<T> {
  get(): T;
  set(value: T): void;
  /** A React hook. */
  use(): T;
}

/** One key of the view. A missing value, or one that the schema refuses, reads as `fallback`. */
export function viewSetting<T>(
  key: string,
  schema: v.GenericSchema<unknown, T>,
  fallback: NoInfer<T>,
): ViewSetting<T> {
  let last: { stored: unknown; value: T } = { stored: undefined, value: fallback };
  function read({ [key]: stored }: Readonly<Record<string, unknown>>): T {
    if (!Object.is(stored, last.stored)) {
      const parsed = v.safeParse(schema, stored);
      last = { stored, value: parsed.success ? parsed.output : fallback };
    }
    return last.value;
  }
  return {
    get: () => read(useView.getState()),
    set: (value) => useView.setState({ [key]: value }),
    use: function useSetting() {
      return useView(read);
    },
  };
}

export function viewSwitch(key: string, fallback: boolean): ViewSetting<boolean> {
  return viewSetting(key, v.boolean(), fallback);
}

/** The scene as it should be saved or shared: with the view as it is now. */
export function sceneWithView(): Scene {
  return { ...currentScene(), view: useView.getState() };
}

const finite = v.pipe(v.number(), v.finite());
const pair = v.tuple([finite, finite]);
const zoom = v.pipe(finite, v.minValue(MIN_ZOOM), v.maxValue(MAX_ZOOM));

/** Null fits the domain. */
export const camera = viewSetting<Camera | null>('camera', v.object({ centre: pair, zoom }), null);
/** The id of the field that colours the cells. */
export const colourField = viewSetting('field', v.string(), 'permeability');
/** Null leaves the choice to the field. */
export const colourMap = viewSetting<ColourMapId | null>(
  'colourMap',
  v.picklist(Object.keys(COLOUR_MAPS) as ColourMapId[]),
  null,
);
/** Null follows the values. */
export const colourRange = viewSetting<Range | null>(
  'range',
  v.pipe(
    pair,
    v.check(([low, high]) => low < high),
  ),
  null,
);
/** Of a transient scene: the frame nearest to this is shown. Null shows the newest. */
export const shownTime = viewSetting<number | null>('time', finite, null);
/** Whether a field that has values at the nodes is coloured by those. */
export const smoothColours = viewSwitch('smooth', true);
export const showContours = viewSwitch('contours', true);
export const showArrows = viewSwitch('arrows', true);
export const showMesh = viewSwitch('mesh', false);

/** A locked range and a chosen map belong to the field they were set for. */
export function chooseField(id: string): void {
  if (id !== colourField.get()) useView.setState({ field: id, range: null, colourMap: null });
  else colourField.set(id);
}
