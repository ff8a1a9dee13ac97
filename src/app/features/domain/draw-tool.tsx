import { Check, Magnet, Plus, Trash2, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { PlanePoint } from '../../../scene/types.ts';
import { Button, Hint, IconButton, Segmented } from '../../kit/index.tsx';
import { VectorField } from '../model/controls.tsx';
import { useUnits } from '../model/measures.ts';
import {
  canRemove,
  changeShape,
  closeShape,
  currentDraft,
  discardDraft,
  remove,
  useShapes,
} from './drafts.ts';
import { addCorner } from './gestures.ts';
import { shapeName } from './shapes.ts';
import { startShape, useSketch } from './sketch.ts';

export { begin } from './gestures.ts';

const MODES = [
  { id: 'edit', label: 'Edit' },
  { id: 'outline', label: 'Outline' },
  { id: 'hole', label: 'Hole' },
  { id: 'region', label: 'Region' },
] as const;

export function Options(): ReactNode {
  const { mode, snapping } = useSketch();
  useShapes();
  return (
    <>
      <Segmented label="Draw" value={mode} choices={MODES} onChange={startShape} />
      <IconButton
        icon={Magnet}
        label="Snap to corners, sides and the grid"
        aria-pressed={snapping}
        onClick={() => useSketch.setState({ snapping: !snapping })}
      />
      {mode === 'edit' ? <Selection /> : <NextCorner />}
      {currentDraft()?.complaint && (
        <Button icon={Undo2} onClick={discardDraft}>
          Discard
        </Button>
      )}
    </>
  );
}

function Selection(): ReactNode {
  const selected = useSketch((sketch) => sketch.selected);
  const shapes = useShapes();
  const unit = useUnits().labels.length;
  const points = selected && shapes.at(selected.shape)?.points;
  if (!selected || !points) return <Hint>Drag a corner, or a side for a new corner.</Hint>;
  const { shape, corner } = selected;
  return (
    <div className="inline">
      {corner !== undefined && corner < points.length ? (
        <VectorField
          label="Corner"
          hideLabel
          unit={unit}
          value={points[corner]}
          onChange={(at) => changeShape(shape, { points: points.with(corner, at as PlanePoint) })}
        />
      ) : (
        <strong className="shape-name">{shapeName(shapes, shape)}</strong>
      )}
      <IconButton
        icon={Trash2}
        label={corner === undefined ? 'Delete the shape' : 'Delete the corner'}
        shortcut="delete"
        disabled={!canRemove(selected)}
        onClick={() => remove(selected)}
      />
    </div>
  );
}

function NextCorner(): ReactNode {
  const corners = useSketch((sketch) => sketch.corners);
  const [typed, setTyped] = useState([0, 0]);
  const unit = useUnits().labels.length;
  return (
    <div className="inline top">
      <VectorField label="Next corner" hideLabel unit={unit} value={typed} onChange={setTyped} />
      <IconButton
        icon={Plus}
        label="Add this corner"
        onClick={() => addCorner(typed as PlanePoint)}
      />
      <Button
        variant="primary"
        icon={Check}
        disabled={corners.length < 3}
        onClick={() => closeShape(corners)}
      >
        Finish
      </Button>
    </div>
  );
}
