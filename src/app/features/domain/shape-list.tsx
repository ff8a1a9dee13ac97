import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlanePoint } from '../../../scene/types.ts';
import { currentScene, editScene, hasPlaneMesh, useDerived, useScene } from '../../api.ts';
import { Button, Callout, IconButton, TextField } from '../../kit/index.tsx';
import { PartField } from '../medium/coefficient.tsx';
import { Fold, VectorField } from '../model/controls.tsx';
import { nameFault, useUnits } from '../model/measures.ts';
import { regionPermeability, renameRegions, withRegionPermeability } from './coefficients.ts';
import {
  adopt,
  canRemove,
  changeShape,
  currentDraft,
  remove,
  survey,
  useShapes,
} from './drafts.ts';
import { pointAt, tidy } from './loops.ts';
import { redraw } from './redraw.ts';
import { type Shape, shapeName } from './shapes.ts';
import { startShape, useSketch } from './sketch.ts';

export function ShapeList(): ReactNode {
  const shapes = useShapes();
  const selected = useSketch((sketch) => sketch.selected);
  const plane = useDerived(hasPlaneMesh);
  const complaint = currentDraft()?.complaint;
  return (
    <>
      {plane && (
        <div className="inline even">
          <Button
            icon={Pencil}
            aria-label="Draw a new outline"
            onClick={() => startShape('outline')}
          >
            Outline
          </Button>
          <Button icon={Plus} aria-label="Draw a hole" onClick={() => startShape('hole')}>
            Hole
          </Button>
          <Button icon={Plus} aria-label="Draw a region" onClick={() => startShape('region')}>
            Region
          </Button>
        </div>
      )}
      {complaint && <Callout tone="error">{complaint}</Callout>}
      <div>
        {shapes.map((shape, index) => (
          <Fold
            key={index}
            label={shapeName(shapes, index)}
            note={`${shape.points.length} corners`}
            open={selected?.shape === index}
            onToggle={(open) =>
              useSketch.setState({ selected: open ? { shape: index } : undefined })
            }
          >
            {shape.kind === 'region' && <RegionFields shapes={shapes} index={index} />}
            <Fold label="Corners">
              <Corners shape={shape} index={index} />
            </Fold>
            {index > 0 && (
              <Button icon={Trash2} onClick={() => remove({ shape: index })}>
                Delete the {shape.kind}
              </Button>
            )}
          </Fold>
        ))}
      </div>
    </>
  );
}

function RegionFields({ shapes, index }: { shapes: readonly Shape[]; index: number }): ReactNode {
  const { name = '', cellSize } = shapes[index];
  const permeability = useScene((scene) => regionPermeability(scene, name));
  const { permeabilityName, labels } = useUnits();
  const others = shapes.map((shape) => shape.name).filter((other) => other !== name);

  function rename(text: string): void {
    const renamed = (old?: string): string | undefined => (old === name ? text.trim() : old);
    const next = shapes.map((shape) => ({ ...shape, name: renamed(shape.name) }));
    const unfilled = { ...survey(), regionPermeability: undefined };
    void adopt(redraw(renameRegions(currentScene(), renamed), next, unfilled));
  }

  return (
    <>
      <TextField
        label="Name"
        value={name}
        check={(text) => nameFault(text, others)}
        onChange={rename}
      />
      <PartField
        label={permeabilityName}
        quantity="permeability"
        spec={permeability}
        onChange={(spec) =>
          editScene((scene) => ({ permeability: withRegionPermeability(scene, name, spec) }))
        }
      />
      <TextField
        label="Cell size"
        unit={labels.length}
        placeholder="As elsewhere"
        value={String(cellSize ?? '')}
        check={(text) => (!text.trim() || Number(text) > 0 ? undefined : 'Enter a number above 0.')}
        onChange={(text) => changeShape(index, { cellSize: Number(text) || undefined })}
      />
    </>
  );
}

function Corners({ shape: { points }, index }: { shape: Shape; index: number }): ReactNode {
  const unit = useUnits().labels.length;
  const set = (next: PlanePoint[]): void => changeShape(index, { points: next });
  return points.map((point, corner) => (
    <div key={corner} className="inline top corner-row">
      <VectorField
        label={`Corner ${corner + 1}`}
        hideLabel
        unit={unit}
        value={point}
        onChange={(at) => set(points.with(corner, at as PlanePoint))}
      />
      <IconButton
        icon={Plus}
        label={`Insert a corner after corner ${corner + 1}`}
        onClick={() => set(points.toSpliced(corner + 1, 0, tidy(pointAt(points, corner + 0.5))))}
      />
      <IconButton
        icon={Trash2}
        label={`Delete corner ${corner + 1}`}
        disabled={!canRemove({ shape: index, corner })}
        onClick={() => remove({ shape: index, corner })}
      />
    </div>
  ));
}
