import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { naturalExaggeration } from '../../../view/solid/camera.ts';
import { activeTool, useDerived, useQuery, useResults } from '../../api.ts';
import { Button, Hint, Segmented, Slider, Switch } from '../../kit/index.tsx';
import { currentCutaway, currentLayer, layerCount, offeredCutaways } from './cut.ts';
import * as settings from './settings.ts';
import { queries, useSolid } from './state.ts';

const CUTAWAY_NAMES = { block: 'Block', inside: 'Inside', slices: 'Slices', layer: 'Layer' };
const AXES = [0, 1, 2] as const;

const askRange = (): ReturnType<typeof queries.permeabilityRange> => queries.permeabilityRange();

function useMesh(): Mesh | undefined {
  return useResults(({ model }) => model?.mesh);
}

function replaced<List extends unknown[]>(list: List, index: number, item: List[number]): List {
  return list.with(index, item) as List;
}

/** The row above the stage. */
export function OrbitOptions(): ReactNode {
  const mesh = useMesh();
  const cutaway = useDerived(currentCutaway);
  const layer = useDerived(currentLayer);
  const choices = offeredCutaways(mesh).map((id) => ({ id, label: CUTAWAY_NAMES[id] }));
  return (
    <>
      {choices.length > 1 && (
        <Segmented
          label="Cutaway"
          value={cutaway}
          choices={choices}
          onChange={settings.cutaway.set}
        />
      )}
      {cutaway === 'layer' && (
        <Slider
          label="Layer"
          min={1}
          max={layerCount(mesh)}
          step={1}
          value={layer}
          onChange={settings.layer.set}
        />
      )}
    </>
  );
}

export function SolidControls(): ReactNode {
  const mesh = useMesh();
  const cutaway = useDerived(currentCutaway);
  const turning = useDerived(() => activeTool()?.id === 'orbit');
  const stretch = settings.exaggeration.use();
  const caption = useSolid((state) => state.caption);
  if (!mesh) return null;
  const [least, most] = settings.EXAGGERATIONS;
  const natural = naturalExaggeration(mesh.bounds);
  return (
    <>
      {!turning && <OrbitOptions />}
      {cutaway === 'slices' &&
        AXES.map((axis) => <SliceControl key={axis} mesh={mesh} axis={axis} />)}
      <Slider
        label="Stretch z"
        log
        min={Math.max(least, natural / 10)}
        max={Math.min(most, natural * 10)}
        value={stretch ?? natural}
        format={(value) => `${formatNumber(value, 3)}×`}
        onChange={settings.exaggeration.set}
      />
      <Hint>{caption}</Hint>
    </>
  );
}

interface AxisProps {
  mesh: Mesh;
  axis: number;
}

function PlaceSlider({
  mesh,
  axis,
  ...rest
}: AxisProps & { label: string; value: number; onChange(share: number): void }): ReactNode {
  const [low, high] = [mesh.bounds.min[axis], mesh.bounds.max[axis]];
  return (
    <Slider
      {...rest}
      min={0}
      max={1}
      step={0.005}
      format={(share) => formatNumber(low + share * (high - low))}
    />
  );
}

function SliceControl({ mesh, axis }: AxisProps): ReactNode {
  const slices = settings.slices.use();
  const place = slices[axis];
  const set = (share: number | null): void => settings.slices.set(replaced(slices, axis, share));
  return (
    <>
      <Switch
        label={`Slice across ${'xyz'[axis]}`}
        checked={place !== null}
        onChange={(on) => set(on ? 0.5 : null)}
      />
      {place !== null && (
        <PlaceSlider
          mesh={mesh}
          axis={axis}
          label={`At ${'xyz'[axis]}`}
          value={place}
          onChange={set}
        />
      )}
    </>
  );
}

export function ClipControls(): ReactNode {
  const mesh = useMesh();
  const clip = settings.clip.use();
  if (!mesh) return null;
  return (
    <>
      {AXES.flatMap((axis) => {
        const [from, to] = clip[axis];
        const set = (low: number, high: number): void =>
          settings.clip.set(replaced(clip, axis, [low, high]));
        const name = 'xyz'[axis];
        return [
          <PlaceSlider
            key={`${name}-from`}
            mesh={mesh}
            axis={axis}
            label={`From ${name}`}
            value={from}
            onChange={(share) => set(share, Math.max(share, to))}
          />,
          <PlaceSlider
            key={`${name}-to`}
            mesh={mesh}
            axis={axis}
            label={`To ${name}`}
            value={to}
            onChange={(share) => set(Math.min(share, from), share)}
          />,
        ];
      })}
      <Button
        icon={RotateCcw}
        disabled={clip.every(([from, to]) => from === 0 && to === 1)}
        onClick={() =>
          settings.clip.set([
            [0, 1],
            [0, 1],
            [0, 1],
          ])
        }
      >
        Show all
      </Button>
    </>
  );
}

export function ThresholdControls(): ReactNode {
  const range = useQuery(askRange, 'problem').value;
  const [least, greatest] = settings.threshold.use();
  if (!range) return <Hint>Reading K…</Hint>;
  const [min, max] = range;
  if (min === max && (least ?? greatest) === null) return <Hint>K is the same everywhere.</Hint>;
  // A slider's value is rounded, and near its end lifts the bound altogether.
  const slack = (max / min) ** 0.005;
  const scale = { log: true, min, max: Math.max(max, 1.01 * min) };
  return (
    <>
      <Slider
        label="K at least"
        {...scale}
        value={least ?? min}
        onChange={(k) =>
          settings.threshold.set([k > min * slack ? Math.min(k, max) : null, greatest])
        }
      />
      <Slider
        label="K at most"
        {...scale}
        value={greatest ?? max}
        onChange={(k) => settings.threshold.set([least, k < max / slack ? Math.max(k, min) : null])}
      />
      <Button
        icon={RotateCcw}
        disabled={(least ?? greatest) === null}
        onClick={() => settings.threshold.set([null, null])}
      >
        Any K
      </Button>
    </>
  );
}
