import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { latticeOf } from '../../../methods/transient/lattice.ts';
import type { MeshSpec } from '../../../scene/types.ts';
import { editScene, useResults } from '../../api.ts';
import { Button, Callout } from '../../kit/index.tsx';
import { useDiagnostic } from './queries.ts';

/** A breach below this share of the range of pressures needs no cure. */
const SLIGHT = 1e-4;

/** The mesh with its cells √gauge times smaller: exactly so for a grid, and else by halving. */
function finer(mesh: MeshSpec, gauge: number): MeshSpec {
  if ('grid' in mesh && !mesh.extrude) {
    return { ...mesh, grid: mesh.grid.map((count) => Math.ceil(count * Math.sqrt(gauge))) };
  }
  return { ...mesh, refine: (mesh.refine ?? 0) + Math.ceil(Math.log2(gauge) / 2) };
}

function choose(method: string): () => void {
  return () => editScene(({ solver }) => ({ solver: { ...solver, method, options: {} } }));
}

/** Appears when the run has broken the maximum principle. */
export function Cures(): ReactNode {
  const breach = useDiagnostic('outOfBounds') ?? 0;
  const gauge = useDiagnostic('rippleGauge') ?? 0;
  const range = useResults(({ report }) => report?.time?.pressure);
  const movable = useResults(({ model }) => model !== undefined && !!latticeOf(model.mesh));
  if (!range || !(breach > SLIGHT * (range.max - range.min))) return null;
  return (
    <>
      <Callout tone="warning">
        Pressures stray up to {formatNumber(breach, 2)} beyond the initial and boundary values. The
        ripple gauge is {formatNumber(gauge, 3)}
        {gauge > 1 ? ': above 1, the step is too short for the cells.' : '.'}
      </Callout>
      <div className="inline even">
        {gauge > 1 && (
          <Button onClick={() => editScene(({ mesh }) => ({ mesh: finer(mesh, gauge) }))}>
            Refine
          </Button>
        )}
        {movable && <Button onClick={choose('moving-nodes')}>Move nodes</Button>}
        <Button onClick={choose('two-point')}>Lump</Button>
      </div>
    </>
  );
}
