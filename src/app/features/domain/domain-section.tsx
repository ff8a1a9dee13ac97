import { Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { mapConditions } from '../../../scene/map-coefficients.ts';
import type { MeshSpec, Scene } from '../../../scene/types.ts';
import {
  attempt,
  currentPhysics,
  currentScene,
  editScene,
  hasPlaneMesh,
  useDerived,
  useScene,
} from '../../api.ts';
import { Button, Facts, Hint, NumberField, Segmented, Switch } from '../../kit/index.tsx';
import files from '../files/feature.ts';
import { pickFiles } from '../files/picker.ts';
import { VectorField } from '../model/controls.tsx';
import { domainBox, rounded, useUnits, withoutKeys } from '../model/measures.ts';
import { gridOfAbout } from './counts.ts';
import { adopt, currentShapes, submitShapes, survey } from './drafts.ts';
import { renameRegions } from './coefficients.ts';
import { moveOnto, regrid } from './redraw.ts';
import { boxOf, stretchScene, withAxes } from './resize.ts';
import { ShapeList } from './shape-list.tsx';
import { shapesOf } from './shapes.ts';
import { startShape } from './sketch.ts';

const KINDS = [
  { id: 'grid', label: 'Grid' },
  { id: 'drawn', label: 'Drawn' },
  { id: 'imported', label: 'Imported' },
] as const;
type Kind = (typeof KINDS)[number]['id'];

const SOLID_BOXES = 8000;
const FIRST_LAYERS = 4;

function kindOf(mesh: MeshSpec): Kind {
  return 'grid' in mesh ? 'grid' : 'outline' in mesh ? 'drawn' : 'imported';
}

/** An imported solid has no outline to keep: its box stands in, with the conditions on the sides. */
function boxed(scene: Scene): Scene {
  const { min, size } = domainBox();
  const mesh = { grid: gridOfAbout(SOLID_BOXES, size), size, origin: min };
  const kept = mapConditions(scene, (given) =>
    Object.fromEntries(
      Object.entries(given).filter(
        ([name, { where }]) => where || /^(all|[xyz](min|max))$/.test(name),
      ),
    ),
  );
  return renameRegions({ ...kept, mesh }, () => undefined);
}

function convert(kind: Exclude<Kind, 'imported'>): void {
  const scene = currentScene();
  if ('file' in scene.mesh && !hasPlaneMesh()) {
    return void adopt({ scene: boxed(scene), notices: [] });
  }
  if (kind === 'grid') return void adopt(regrid(scene, survey()));
  void submitShapes(currentShapes());
  if (hasPlaneMesh()) startShape('edit');
}

export default function DomainSection(): ReactNode {
  const mesh = useScene((scene) => scene.mesh);
  const plane = useDerived(hasPlaneMesh);
  // "Imported" has been chosen, and no file has replaced this mesh yet.
  const [awaiting, setAwaiting] = useState<MeshSpec>();
  const kind = awaiting === mesh ? 'imported' : kindOf(mesh);

  function choose(next: Kind): void {
    setAwaiting(next === 'imported' ? mesh : undefined);
    if (next !== 'imported' && next !== kindOf(mesh)) convert(next);
  }

  const untraceable = 'file' in mesh && !plane;
  const kinds = KINDS.filter(({ id }) => !(untraceable && id === 'drawn'));
  return (
    <>
      <Segmented label="Kind of domain" value={kind} choices={kinds} onChange={choose} />
      {kind === 'imported' ? (
        <>
          {'file' in mesh && <Facts rows={[['File', mesh.file]]} />}
          <Button
            icon={Upload}
            onClick={() => pickFiles((chosen) => void attempt(() => files.onFiles(chosen)))}
          >
            Choose a mesh file…
          </Button>
          <Hint>Or drop it anywhere on the page.</Hint>
        </>
      ) : (
        <Size mesh={mesh} />
      )}
      {kind === 'drawn' && <ShapeList />}
      {(plane || mesh.extrude) && <Extrusion mesh={mesh} />}
    </>
  );
}

function Size({ mesh }: { mesh: MeshSpec }): ReactNode {
  const [together, setTogether] = useState(true);
  const unit = useUnits().labels.length;

  function resize(size: number[]): void {
    const scene = currentScene();
    const stretched = stretchScene(scene, size);
    if (together) return editScene(stretched);
    void adopt(moveOnto(scene, stretched.mesh, shapesOf(stretched.mesh)));
  }

  return (
    <>
      <VectorField label="Size" unit={unit} positive value={boxOf(mesh).size} onChange={resize} />
      <Switch label="Contents stretch with it" checked={together} onChange={setTogether} />
    </>
  );
}

function Extrusion({ mesh }: { mesh: MeshSpec }): ReactNode {
  const unit = useUnits().labels.length;
  const { extrude } = mesh;
  const set = (next: MeshSpec['extrude']): void => editScene({ mesh: { ...mesh, extrude: next } });

  function toggle(on: boolean): void {
    const height = rounded(Math.min(...domainBox().size) / 4, 1);
    editScene((scene) =>
      on
        ? withAxes(
            scene,
            { ...mesh, extrude: { height, layers: FIRST_LAYERS } },
            3,
            currentPhysics(),
          )
        : withAxes(scene, withoutKeys(mesh, 'extrude'), 2, currentPhysics()),
    );
  }

  return (
    <>
      <Switch label="Extrude to 3D" checked={extrude !== undefined} onChange={toggle} />
      {extrude && (
        <div className="stack nested">
          <NumberField
            label="Height"
            unit={unit}
            positive
            value={extrude.height}
            onChange={(height) => set({ ...extrude, height })}
          />
          <NumberField
            label="Layers"
            integer
            min={1}
            value={extrude.layers}
            onChange={(layers) => set({ ...extrude, layers })}
          />
        </div>
      )}
    </>
  );
}
