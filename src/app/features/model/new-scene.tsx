import { type ReactNode, useState } from 'react';
import type { Scene } from '../../../scene/types.ts';
import { UNIT_SYSTEMS, type UnitSystem } from '../../../scene/units.ts';
import { closeDialog, openScene, useWorkspace } from '../../api.ts';
import { Button, Dialog, Select, TextField } from '../../kit/index.tsx';
import { gridOfAbout } from '../domain/counts.ts';
import { startShape } from '../domain/sketch.ts';
import { blankFractures } from '../network/blanks.ts';
import { VectorField } from './controls.tsx';
import { UnitChoice } from './scene-section.tsx';

const BOXES = 10_240;
/** A sand, and the pressures at its left and right ends. */
const BLANKS: Record<UnitSystem, { size: number[]; permeability: number; ends: number[] }> = {
  unitless: { size: [1.6, 1], permeability: 1, ends: [1, 0] },
  hydrogeology: { size: [800, 500], permeability: 10, ends: [52, 50] },
  reservoir: { size: [800, 500], permeability: 100, ends: [250, 200] },
};
const SHAPES = [
  { id: 'rectangle', label: 'A rectangle' },
  { id: 'drawn', label: 'An outline that I draw' },
  { id: 'network', label: 'Random fractures in 3D' },
  { id: 'polygons', label: 'Fracture polygons in 3D' },
] as const;

export default function NewScene(): ReactNode {
  const [title, setTitle] = useState('');
  const [units, setUnits] = useState<UnitSystem>('hydrogeology');
  const [typedSize, setSize] = useState<number[]>();
  const [shape, setShape] = useState<(typeof SHAPES)[number]['id']>('rectangle');
  const { permeability, ends } = BLANKS[units];
  const size = typedSize ?? BLANKS[units].size;
  const fractured = shape === 'network' || shape === 'polygons';

  async function create(): Promise<void> {
    const scene: Scene = {
      version: 1,
      ...(title.trim() && { title: title.trim() }),
      units,
      mesh: { grid: gridOfAbout(BOXES, size), size, cell: 'triangle' },
      ...(fractured && blankFractures(shape, size[0])),
      permeability,
      boundary: { xmin: { pressure: ends[0] }, xmax: { pressure: ends[1] } },
    };
    closeDialog();
    if (await openScene(scene)) return;
    useWorkspace.setState({ panel: 'model', step: 'domain' });
    if (shape === 'drawn') startShape('outline');
  }

  return (
    <Dialog
      title="New scene"
      description={`${fractured ? 'Fractures in tight rock,' : 'Uniform sand'} with flow from left to right. All of it can be changed later.`}
      actions={
        <>
          <Button onClick={closeDialog}>Cancel</Button>
          <Button variant="primary" onClick={create}>
            Create
          </Button>
        </>
      }
    >
      <TextField label="Title" placeholder="Untitled scene" value={title} onChange={setTitle} />
      <UnitChoice value={units} onChange={setUnits} />
      <VectorField
        label="Size"
        names={fractured ? ['cube'] : ['x', 'y']}
        unit={UNIT_SYSTEMS[units].labels.length}
        positive
        value={fractured ? [size[0]] : size}
        onChange={([x, y = size[1]]) => setSize([x, y])}
      />
      <Select label="Domain" value={shape} choices={SHAPES} onChange={setShape} />
    </Dialog>
  );
}
