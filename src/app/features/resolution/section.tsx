import type { ReactNode } from 'react';
import { formatCount, formatNumber } from '../../../core/format.ts';
import type { GridMesh, MeshSpec } from '../../../scene/types.ts';
import { editScene, useResults, useScene } from '../../api.ts';
import { Facts, FormulaField, NumberField, Select, Slider } from '../../kit/index.tsx';
import { regrid, scaledGrid } from './regrid.ts';

const CELLS = {
  2: [
    { id: 'triangle', label: 'Triangles' },
    { id: 'quadrilateral', label: 'Quadrilaterals' },
  ],
  3: [
    { id: 'hexahedron', label: 'Hexahedra' },
    { id: 'prism', label: 'Prisms' },
    { id: 'tetrahedron', label: 'Tetrahedra' },
  ],
} as const;

/** The slider's boxes run from 2⁴ to 2²⁰, by factors of two. */
const BOX_EXPONENTS = { min: 4, max: 20, step: 1 };
const MOST_REFINEMENTS = 4;

/** The grid that each of the slider's grids was scaled from, so that rounding does not build up. */
const originals = new WeakMap<readonly number[], readonly number[]>();

export default function MeshSection(): ReactNode {
  const mesh = useScene((scene) => scene.mesh);
  const cells = useResults(({ model }) => model?.mesh.cellCount ?? 0);
  const change = (changes: Partial<MeshSpec>): void =>
    editScene({ mesh: { ...mesh, ...changes } as MeshSpec });
  return (
    <>
      {'grid' in mesh ? (
        <GridControls mesh={mesh} />
      ) : (
        <Slider
          label="Resolution"
          deferred
          min={0}
          max={MOST_REFINEMENTS}
          step={1}
          value={mesh.refine ?? 0}
          format={(rounds) => `${2 ** rounds}×`}
          onChange={(refine) => change({ refine })}
        />
      )}
      {'cellSize' in mesh && (
        <FormulaField
          label="Cell size"
          value={mesh.cellSize}
          onChange={(cellSize) => change({ cellSize })}
        />
      )}
      <Facts
        rows={[
          ...('file' in mesh ? [['File', mesh.file] as const] : []),
          ['Cells', formatCount(cells)],
        ]}
      />
    </>
  );
}

function GridControls({ mesh }: { mesh: GridMesh }): ReactNode {
  const { grid } = mesh;
  const original = originals.get(grid) ?? grid;
  const exponentOf = (counts: readonly number[]): number =>
    Math.round(Math.log2(counts.reduce((product, count) => product * count)));
  const factorAt = (exponent: number): number => 2 ** (exponent - exponentOf(original));
  const setGrid = (next: number[]): void => editScene((scene) => regrid(scene, next));
  const shapes = CELLS[grid.length === 3 ? 3 : 2];
  return (
    <>
      <Slider
        label="Resolution"
        deferred
        {...BOX_EXPONENTS}
        value={
          exponentOf(original) +
          Math.round(
            Math.log2(grid.reduce((ratio, count, axis) => (ratio * count) / original[axis], 1)),
          )
        }
        format={(exponent) => `${formatNumber(factorAt(exponent) ** (1 / grid.length), 2)}×`}
        onChange={(exponent) => {
          const next = scaledGrid(original, factorAt(exponent));
          originals.set(next, original);
          setGrid(next);
        }}
      />
      <div className="row">
        <span>Grid</span>
        <div className="inline">
          {grid.map((count, axis) => (
            <NumberField
              key={axis}
              label={`Boxes along ${'xyz'[axis]}`}
              hideLabel
              unit={'xyz'[axis]}
              integer
              min={1}
              value={count}
              onChange={(next) => setGrid(grid.with(axis, next))}
            />
          ))}
        </div>
      </div>
      <Select<NonNullable<GridMesh['cell']>>
        label="Shape"
        value={mesh.cell ?? shapes[0].id}
        choices={shapes}
        onChange={(cell) => editScene({ mesh: { ...mesh, cell } })}
      />
    </>
  );
}
