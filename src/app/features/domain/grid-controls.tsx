import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import type { GridMesh, MeshSteps, Scene } from '../../../scene/types.ts';
import { currentPhysics, editScene } from '../../api.ts';
import { Hint, Select, Slider } from '../../kit/index.tsx';
import { Fold, SeedField, VectorField } from '../model/controls.tsx';
import { rounded, withoutKeys } from '../model/measures.ts';
import { pinLists, product, scaledGrid } from './counts.ts';
import { boxOf, withAxes } from './resize.ts';

type Grid = GridMesh & MeshSteps;
type Cell = NonNullable<GridMesh['cell']>;

const CELLS = [
  { id: 'triangle', label: 'Triangles', axes: 2 },
  { id: 'quadrilateral', label: 'Quadrilaterals', axes: 2 },
  { id: 'hexahedron', label: 'Hexahedra (3D)', axes: 3 },
  { id: 'prism', label: 'Prisms (3D)', axes: 3 },
  { id: 'tetrahedron', label: 'Tetrahedra (3D)', axes: 3 },
] as const;
const DIAGONALS = [
  { id: 'up', label: 'Rising  /' },
  { id: 'down', label: 'Falling  \\' },
  { id: 'crisscross', label: 'Criss-cross  ×' },
] as const;

/** The slider's boxes run from 2⁴ to 2²⁰, by factors of two. */
const BOX_EXPONENTS = { min: 4, max: 20, step: 1 };
const MOST_JITTER = 0.35;
/** A plane grid that becomes a solid gets these layers, and is coarsened to so many columns. */
const SOLID = { layers: 6, mostColumns: 2560 };

/** The grid that each of the slider's grids was scaled from, so that rounding does not build up. */
const originals = new WeakMap<readonly number[], readonly number[]>();

function change(changes: Partial<GridMesh>): void {
  editScene((scene) => ({ ...pinLists(scene), mesh: { ...(scene.mesh as Grid), ...changes } }));
}

/** A shape with another number of axes takes the grid along. */
function withCell(scene: Scene, cell: Cell): Scene {
  const old = scene.mesh as Grid;
  const axes = CELLS.find(({ id }) => id === cell)?.axes ?? 2;
  if (axes === old.grid.length) return { ...scene, mesh: { ...old, cell } };
  const { size } = boxOf(old);
  const { height = rounded(Math.min(...size) / 4, 1), layers = SOLID.layers } = old.extrude ?? {};
  const coarsening = axes === 3 ? Math.min(1, SOLID.mostColumns / product(old.grid)) : 1;
  const fit = (list: number[], third: number): number[] => [...list, third].slice(0, axes);
  const mesh: Grid = {
    ...withoutKeys(old, 'extrude'),
    cell,
    grid: fit(scaledGrid(old.grid, coarsening), layers),
    size: fit(size, height),
  };
  mesh.origin &&= fit(mesh.origin, 0);
  mesh.grading &&= fit(mesh.grading, 1);
  return withAxes(scene, mesh, axes, currentPhysics());
}

export function GridControls({ mesh }: { mesh: Grid }): ReactNode {
  const { grid, jitter = 0, cell = grid.length === 2 ? 'triangle' : 'hexahedron' } = mesh;
  const original = originals.get(grid) ?? grid;
  const start = Math.round(Math.log2(product(original)));
  const factorAt = (exponent: number): number => 2 ** (exponent - start);
  return (
    <>
      <Slider
        label="Resolution"
        deferred
        {...BOX_EXPONENTS}
        value={start + Math.round(Math.log2(product(grid) / product(original)))}
        format={(exponent) => `${formatNumber(factorAt(exponent) ** (1 / grid.length), 2)}×`}
        onChange={(exponent) => {
          const next = scaledGrid(original, factorAt(exponent));
          originals.set(next, original);
          change({ grid: next });
        }}
      />
      <VectorField
        label="Boxes along"
        integer
        min={1}
        value={grid}
        onChange={(next) => change({ grid: next })}
      />
      <Select<Cell>
        label="Shape"
        value={cell}
        choices={CELLS}
        onChange={(next) => editScene((scene) => withCell(scene, next))}
      />
      {(cell === 'triangle' || cell === 'prism') && (
        <Select
          label="Diagonal"
          value={mesh.diagonal ?? 'up'}
          choices={DIAGONALS}
          onChange={(diagonal) => change({ diagonal })}
        />
      )}
      <Fold label="Grading and jitter">
        <VectorField
          label="Grading"
          positive
          value={mesh.grading ?? grid.map(() => 1)}
          onChange={(grading) => change({ grading })}
        />
        <Hint>The last box is this many times as long as the first.</Hint>
        <Slider
          label="Jitter"
          min={0}
          max={MOST_JITTER}
          step={0.01}
          value={jitter}
          format={(share) => `${Math.round(100 * share)}%`}
          onChange={(share) => change({ jitter: share })}
        />
        {jitter > 0 && <SeedField value={mesh.seed ?? 1} onChange={(seed) => change({ seed })} />}
      </Fold>
    </>
  );
}
