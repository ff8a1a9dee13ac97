import type { ReactNode } from 'react';
import { formatCount } from '../../../core/format.ts';
import { mortar } from '../../../methods/sheets/methods.ts';
import { editScene, useResults, useScene } from '../../api.ts';
import { Button, Facts, Hint, Segmented, Select } from '../../kit/index.tsx';
import { asOneEdit, ExpressionField } from '../model/controls.tsx';
import { rounded, useUnits, withoutKeys } from '../model/measures.ts';
import { editMesh, meshingOf, useSheetMesh } from './edits.ts';

const MESHINGS = [
  {
    id: 'staircase',
    label: 'Staircases',
    hint: 'Each fracture has a grid of its own, and mortars join them.',
  },
  {
    id: 'fitted',
    label: 'Fitted',
    hint: 'Triangles follow every border and intersection exactly.',
  },
  {
    id: 'voxels',
    label: 'Voxels',
    hint: 'Borders and intersections snap to one lattice for the whole box.',
  },
] as const;

export default function MeshSection(): ReactNode {
  const mesh = useSheetMesh();
  const built = useResults(({ model }) => model?.mesh);
  const unit = useUnits().labels.length;
  if (!mesh) return null;
  const meshing = meshingOf(mesh);
  const own = Object.keys(mesh.cellSizes ?? {}).length;

  /** The method goes back to the automatic one, which suits every meshing. */
  const choose = (next: typeof meshing): void =>
    asOneEdit(() =>
      editScene(({ solver }) => ({
        mesh: { ...withoutKeys(mesh, 'divisions'), meshing: next },
        solver: solver && withoutKeys(solver, 'method', 'options'),
      })),
    );

  return (
    <>
      <Segmented label="Meshing" value={meshing} choices={MESHINGS} onChange={choose} />
      <Hint>{MESHINGS.find(({ id }) => id === meshing)?.hint}</Hint>
      {'divisions' in mesh && mesh.divisions !== undefined ? (
        <ExpressionField
          label="Divisions"
          value={mesh.divisions}
          onChange={(divisions) => editMesh({ divisions })}
        />
      ) : (
        <ExpressionField
          label="Cell size"
          unit={unit}
          value={
            mesh.cellSize ??
            rounded(
              built?.sheets?.list.find(({ name }) => !mesh.cellSizes?.[name])?.cellSize ?? 1,
              4,
            )
          }
          onChange={(cellSize) => editMesh({ cellSize })}
        />
      )}
      {own > 0 && (
        <Button onClick={() => editMesh({ cellSizes: undefined })}>
          Forget the sizes of single fractures ({own})
        </Button>
      )}
      {meshing === 'staircase' && ['rule', 'master'].map((id) => <MortarOption key={id} id={id} />)}
      <Facts rows={[['Cells', formatCount(built?.cellCount ?? 0)]]} />
    </>
  );
}

function MortarOption({ id }: { id: string }): ReactNode {
  const solver = useScene((scene) => scene.solver);
  const spec = mortar.options[id];
  if (spec.kind !== 'choice') return null;
  const set = (value: string): void =>
    editScene({
      solver: { ...solver, method: mortar.id, options: { ...solver?.options, [id]: value } },
    });
  return (
    <Select
      label={spec.label}
      value={String(solver?.options?.[id] ?? spec.default)}
      choices={spec.choices}
      onChange={set}
    />
  );
}
