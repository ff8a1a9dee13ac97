import { type ReactNode, useCallback, useEffect, useId, useMemo, useState } from 'react';
import { formatCount } from '../../../core/format.ts';
import { cellsOf, facesOf, type Part } from '../../../mesh/pick.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { MatrixWindow, SparsityPicture } from '../../../methods/inspection/sparsity.ts';
import type { SystemKind, Unknowns } from '../../../methods/inspection/systems.ts';
import { useQuery } from '../../api.ts';
import { Callout, ProgressBar } from '../../kit/index.tsx';
import { useMark, useMarking, useMesh } from './hooks.ts';
import { MatrixPlot } from './matrix-plot.tsx';
import { type Entry, entryAt, type Spot } from './matrix-window.ts';
import { counted, faceWord, partName, signed } from './names.ts';
import { mark, worker } from './state.ts';
import { Stepper } from './stepper.tsx';

interface SparsityProps {
  system: SystemKind;
  /** Offers to step through assembly, from this many cells. */
  assembledAtFirst?: number;
}

/** A matrix's pattern, linked both ways to the mesh. */
export function Sparsity(props: SparsityProps): ReactNode {
  const { system } = props;
  const mesh = useMesh();
  const ask = useCallback(
    async () => ({ mesh, system, unknowns: await worker.unknowns(system) }),
    [mesh, system],
  );
  const { value, error } = useQuery(ask, 'problem');
  useMarking();
  if (error) return <Callout tone="error">{error}</Callout>;
  if (!mesh || value?.mesh !== mesh || value.system !== system)
    return <ProgressBar label="Assembling" />;
  const size = value.unknowns.faces.length;
  if (size === 0) return <Callout>This system has no unknowns.</Callout>;
  return (
    <LinkedMatrix key={`${system} ${size}`} {...props} mesh={mesh} unknowns={value.unknowns} />
  );
}

function partOf({ faces, cells }: Unknowns, row: number): Part {
  return faces[row] < 0 ? { kind: 'cell', index: cells[row] } : { kind: 'face', index: faces[row] };
}

/** A part's own row; or in a system with no rows of its kind, those of the parts that it touches. */
function rowsOf(
  mesh: Mesh,
  { faces, cells }: Unknowns,
  system: SystemKind,
  { kind, index }: Part,
): number[] {
  if (kind === 'face' && system === 'schur') return cellsOf(mesh, index);
  if (kind === 'cell' && system !== 'hybrid') return [cells.length - mesh.cellCount + index];
  const wanted = kind === 'face' ? [index] : facesOf(mesh, index);
  return wanted.map((face) => faces.indexOf(face)).filter((row) => row >= 0);
}

function LinkedMatrix({
  system,
  assembledAtFirst,
  mesh,
  unknowns,
}: SparsityProps & { mesh: Mesh; unknowns: Unknowns }): ReactNode {
  const size = unknowns.faces.length;
  const viewer = useId();
  const [window, setWindow] = useState<MatrixWindow>({ row: 0, column: 0, span: size });
  const [pointed, setPointed] = useState<Entry>();
  const stepped = assembledAtFirst !== undefined && system !== 'schur';
  const [cells, setCells] = useState(Math.min(assembledAtFirst ?? Infinity, mesh.cellCount));
  const assembled = stepped && cells < mesh.cellCount ? cells : undefined;
  const [picked, lit] = [useMark('picked'), useMark('lit')];
  const ask = useCallback(
    () => worker.sparsity(viewer, system, window, assembled),
    [viewer, system, window, assembled],
  );
  const { value: picture, error, stale } = useQuery(ask, 'problem');

  useEffect(() => {
    if (assembled === undefined) return;
    mark({ assembled, picked: assembled > 0 ? { kind: 'cell', index: assembled - 1 } : undefined });
    return () => mark({ assembled: undefined });
  }, [assembled, mesh]);

  const step = useCallback((count: number) => {
    setCells(count);
    if (count > 0) mark({ picked: { kind: 'cell', index: count - 1 } });
  }, []);

  function point(entry: Entry | undefined): void {
    setPointed(entry);
    const parts = entry && [entry.row, entry.column].map((row) => partOf(unknowns, row));
    // Two faces are coupled through the cells that they share.
    const shared = parts?.every(({ kind }) => kind === 'face')
      ? cellsOf(mesh, parts[0].index).filter((cell) => facesOf(mesh, cell).includes(parts[1].index))
      : [];
    mark({
      lit: parts && [...parts, ...shared.map((index) => ({ kind: 'cell', index }) as const)],
    });
  }

  const { pickedRows, pickedSpot } = useMemo(() => {
    const own = picked ? rowsOf(mesh, unknowns, system, picked) : [];
    // A cell's row of the saddle-point matrix has its entries under the cell's faces.
    const beside =
      picked?.kind === 'cell' && system === 'saddle'
        ? rowsOf(mesh, unknowns, 'hybrid', picked)
        : [];
    const spot: Spot | undefined = own.length > 0 ? [own[0], beside[0] ?? own[0]] : undefined;
    return { pickedRows: assembled === undefined ? own : [...own, ...beside], pickedSpot: spot };
  }, [mesh, unknowns, system, picked, assembled]);
  const litRows = pointed
    ? [pointed.row]
    : (lit ?? []).flatMap((part) => rowsOf(mesh, unknowns, system, part));
  const cursor =
    pointed && picture?.stride === 1 ? entryAt(picture, [pointed.row, pointed.column], 0) : pointed;
  const nameOf = (row: number): string =>
    (row < unknowns.fluxes && unknowns.faces[row] < 0 ? 'link of ' : '') +
    partName(mesh, partOf(unknowns, row));

  return (
    <div className="inspect stack" aria-busy={stale} data-testid="sparsity">
      <MatrixPlot
        {...{ size, window, picture, cursor, pickedRows, pickedSpot, litRows }}
        fluxes={unknowns.fluxes}
        dense={system === 'schur'}
        onWindow={setWindow}
        onPoint={point}
        onPick={({ row }) => mark({ picked: partOf(unknowns, row) })}
      />
      {stepped && (
        <Stepper noun="cell" value={cells} last={mesh.cellCount} busy={stale} onChange={step} />
      )}
      {!picture && !error && <ProgressBar label="Forming the rows" />}
      {error && <Callout tone="error">{error}</Callout>}
      <div className="matrix-caption">
        <p className="soft">
          <i className="swatch positive" /> positive <i className="swatch negative" /> negative{' '}
          <span>{picture && describeWindow(picture, size)}</span>
        </p>
        <p role="status">
          {cursor ? (
            <>
              Row {formatCount(cursor.row + 1)} ({nameOf(cursor.row)}), column{' '}
              {formatCount(cursor.column + 1)} ({nameOf(cursor.column)}):{' '}
              <strong>
                {cursor.value === 0 && picture?.entries === undefined
                  ? 'none in the sampled row'
                  : signed(cursor.value)}
              </strong>
            </>
          ) : picked ? (
            describeRows(partName(mesh, picked), pickedRows)
          ) : (
            `Point at an entry to see its ${faceWord(mesh)}s and cells.`
          )}
        </p>
      </div>
    </div>
  );
}

function describeWindow({ row, span, entries, stride }: SparsityPicture, size: number): string {
  const rows =
    span === size
      ? counted(size, 'row')
      : `rows ${formatCount(row + 1)}–${formatCount(row + span)}`;
  return `${rows}, ${entries === undefined ? `one in ${formatCount(stride)} sampled` : counted(entries, 'non-zero')}`;
}

function describeRows(name: string, rows: readonly number[]): string {
  if (rows.length === 0) return `No row for ${name}: the boundary condition gives its value.`;
  const list = rows
    .toSorted((a, b) => a - b)
    .map((row) => row + 1)
    .join(', ');
  return `Picked: ${name}, in ${rows.length === 1 ? 'row' : 'rows'} ${list}.`;
}
