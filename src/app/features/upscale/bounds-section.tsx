import { type ReactNode, useState } from 'react';
import { useResults, useScene, useUnit } from '../../api.ts';
import { Hint, NumberField, Select, Slider, Switch } from '../../kit/index.tsx';
import { BoundsView } from './bounds-view.tsx';

const WHOLE = { id: '', label: 'The whole scene' };

export default function BoundsSection(): ReactNode {
  const mesh = useResults(({ model }) => model?.mesh);
  const wells = useScene((scene) => scene.wells);
  const unit = useUnit('length');
  const [refine, setRefine] = useState(0);
  const [simplices, setSimplices] = useState(false);
  const [chosen, setWell] = useState(WHOLE.id);
  const [given, setRadius] = useState<number>();
  if (!mesh) return null;

  const names = (wells ?? []).map(({ name }, k) => name ?? `well${k + 1}`);
  const well = names.includes(chosen) ? chosen : undefined;
  const widths = mesh.axes.slice(0, 2).map((axis) => mesh.bounds.max[axis] - mesh.bounds.min[axis]);
  const radius = given ?? Math.min(...widths) / 4;
  return (
    <>
      {names.length > 0 && (
        <Select
          label="Cell"
          value={well ?? WHOLE.id}
          choices={[WHOLE, ...names.map((id) => ({ id, label: `Ring round ${id}` }))]}
          onChange={setWell}
        />
      )}
      {well && (
        <NumberField
          label="Ring radius"
          value={radius}
          unit={unit}
          positive
          digits={4}
          onChange={setRadius}
        />
      )}
      <Slider
        label="Refine"
        value={refine}
        min={0}
        max={3}
        step={1}
        format={(rounds) => `× ${2 ** rounds}`}
        onChange={setRefine}
      />
      <BoundsView entries settings={{ refine, simplices, ...(well && { well, radius }) }} />
      <Switch
        label={mesh.dimension === 3 ? 'Five tetrahedra a brick' : 'Two triangles a brick'}
        checked={simplices}
        onChange={setSimplices}
      />
      <Hint>
        {well
          ? 'Uniform rock that could stand for the ring, along r and round the well. Rock near the bore counts most.'
          : 'Repeat the scene without end, and its K lies between the two outlines. Their radii go as √K.'}
      </Hint>
    </>
  );
}
