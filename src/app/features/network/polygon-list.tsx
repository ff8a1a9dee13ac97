import { Plus, Trash2, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Formula, FracturePolygon, PolygonMesh } from '../../../scene/types.ts';
import { attempt, currentModel, currentScene, openScene } from '../../api.ts';
import { Button, Callout, Facts, Hint } from '../../kit/index.tsx';
import { pickFiles } from '../files/picker.ts';
import { ExpressionField, Fold } from '../model/controls.tsx';
import {
  freshName,
  rounded,
  typicalPermeability,
  useUnits,
  withoutKeys,
} from '../model/measures.ts';
import { defined, editMesh } from './edits.ts';

const MOST_LISTED = 60;

/** Lines of "x, y, z". A comma within brackets belongs to a formula. */
function readCorners(text: string): Formula[][] | undefined {
  const corners = text
    .split(/[;\n]/)
    .filter((corner) => corner.trim())
    .map((corner) => corner.split(/,(?![^(]*\))/).map((part) => part.trim()));
  if (corners.length < 3 || corners.some((corner) => corner.length !== 3 || corner.includes('')))
    return undefined;
  return corners.map((corner) =>
    corner.map((part) => (Number.isFinite(Number(part)) ? Number(part) : part)),
  );
}

/** The table's fractures take the place of the scene's, between the same two pressures. */
async function openTable([file]: File[]): Promise<void> {
  const { version, units, permeability, boundary = {} } = currentScene();
  const { xmin = { pressure: 1 }, xmax = { pressure: 0 } } = boundary;
  const scene = {
    ...defined({ version, units, title: file.name }),
    mesh: { polygons: { file: file.name } },
    permeability: typeof permeability === 'number' ? permeability : 1,
    view: { field: 'pressure', streamlines: false },
  };
  const files = new Map([[file.name, new Uint8Array(await file.arrayBuffer())]]);
  // No fracture need reach those sides.
  const missed = await openScene({ ...scene, boundary: { xmin, xmax } }, files, { quiet: true });
  if (missed) await openScene(scene, files);
}

export function PolygonList({ mesh }: { mesh: PolygonMesh }): ReactNode {
  const importer = (
    <Button
      icon={Upload}
      onClick={() => pickFiles((files) => void attempt(() => openTable(files)))}
    >
      Open a table of polygons…
    </Button>
  );
  if ('file' in mesh.polygons) {
    return (
      <>
        <Facts rows={[['File', mesh.polygons.file]]} />
        {importer}
      </>
    );
  }
  // Named, so that removing one renames no other.
  const polygons = mesh.polygons.map((polygon, k) => ({
    ...polygon,
    name: polygon.name ?? `fracture ${k + 1}`,
  }));

  /** An upright rectangle across the middle of the box, each turned from the last. */
  function add(): void {
    const { min, max } = currentModel()?.mesh.sheets?.box ?? { min: [0, 0, 0], max: [1, 1, 1] };
    const [c, s] = [Math.cos(polygons.length), Math.sin(polygons.length)];
    const polygon = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([across, up]) =>
      [across * c, across * s, up].map((share, i) =>
        rounded(min[i] + (0.5 + 0.4 * share) * (max[i] - min[i]), 3),
      ),
    );
    const name = freshName(
      'fracture',
      polygons.map((other) => other.name),
    );
    editMesh({ polygons: [...polygons, { name, polygon }], divisions: undefined });
  }

  function remove(index: number): void {
    const cellSizes = mesh.cellSizes && withoutKeys(mesh.cellSizes, polygons[index].name);
    editMesh({ polygons: polygons.toSpliced(index, 1), cellSizes });
  }

  return (
    <>
      {polygons.slice(0, MOST_LISTED).map((polygon, k) => (
        <Fold key={polygon.name} label={polygon.name} note={`${polygon.polygon.length} corners`}>
          <PolygonFields
            value={polygon}
            onChange={(changes) =>
              editMesh({ polygons: polygons.with(k, defined({ ...polygon, ...changes })) })
            }
          />
          <Button icon={Trash2} disabled={polygons.length === 1} onClick={() => remove(k)}>
            Remove
          </Button>
        </Fold>
      ))}
      {polygons.length > MOST_LISTED && <Hint>The rest are under Edit → Edit as JSON.</Hint>}
      <Button icon={Plus} onClick={add}>
        Add a polygon
      </Button>
      {importer}
    </>
  );
}

function PolygonFields({
  value,
  onChange,
}: {
  value: FracturePolygon;
  onChange(changes: Partial<FracturePolygon>): void;
}): ReactNode {
  const { labels } = useUnits();
  const { polygon, sides, aperture = 1, permeability } = value;
  const rock = currentScene().permeability;
  const text = polygon.map((corner) => corner.join(', ')).join('\n');
  const [fault, setFault] = useState(false);
  // All at once, since one corner alone can seldom move and leave the polygon flat.
  function setCorners(typed: string): void {
    const corners = readCorners(typed);
    setFault(typed !== text && !corners);
    if (corners && typed !== text)
      onChange({ polygon: corners, sides: corners.length === polygon.length ? sides : undefined });
  }
  return (
    <>
      <label>
        Corners, as x, y, z
        <textarea
          className="prose-field"
          key={text}
          rows={polygon.length}
          defaultValue={text}
          onBlur={({ target }) => setCorners(target.value)}
        />
      </label>
      {fault && <Callout tone="error">Give three corners or more, one on each line.</Callout>}
      <ExpressionField
        label="Aperture"
        unit={labels.length}
        value={aperture}
        onChange={(next) => onChange({ aperture: next })}
      />
      <ExpressionField
        label="Permeability"
        unit={labels.permeability}
        value={permeability ?? (typeof rock === 'number' ? rock : typicalPermeability())}
        onChange={(next) => onChange({ permeability: next })}
      />
    </>
  );
}
