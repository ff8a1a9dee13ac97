import { type ReactNode, useCallback, useEffect } from 'react';
import { formatPoint } from '../../../core/format.ts';
import { cellsOf, type Part } from '../../../mesh/pick.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { faceBasis } from '../../../methods/inspection/element.ts';
import { FLUX, PRESSURE, ROBIN } from '../../../problem/types.ts';
import { cellsAround, cornersOf, drawPicked, screenBox } from '../../../view/element-marks.ts';
import type { Point } from '../../../view/projection.ts';
import { attempt, currentModel, useProjection, useQuery, useResults, useUnit } from '../../api.ts';
import { Facts, themeColour } from '../../kit/index.tsx';
import { pixelOf } from '../flow/space.ts';
import { CELL_TABLES, type CellTable, CellTables } from './cell.tsx';
import { useCanvas, useMark, useMarking, useMesh } from './hooks.ts';
import { capitalised, faceWord, partName, signed } from './names.ts';
import { PartLink } from './part-link.tsx';
import { mark, useInspection, worker } from './state.ts';

const CONDITIONS: Record<number, string> = {
  [FLUX]: 'The boundary condition gives this flux, so it is no unknown.',
  [PRESSURE]: 'The pressure is given here, and the flux is an unknown.',
  [ROBIN]: 'The flux is an unknown, tied to the pressure outside.',
};

interface ElementProps {
  /** The only kind to pick. */
  only?: Part['kind'];
  /** Along the mesh's axes: where to pick at first. */
  at?: readonly number[];
  tables?: readonly CellTable[];
}

/** The picked face or cell, magnified, with its numbers. */
export function Element({ only, at, tables = CELL_TABLES }: ElementProps): ReactNode {
  const mesh = useMesh();
  const picked = useMark('picked');
  useMarking();
  useFirstPick(mesh, only, JSON.stringify(at ?? []));
  if (!mesh || !picked) return null;
  const picture = <Picture mesh={mesh} part={picked} />;
  return (
    <div className="inspect stack" data-testid="element">
      {picked.kind === 'face' ? (
        <Face mesh={mesh} face={picked.index} picture={picture} />
      ) : (
        <CellTables mesh={mesh} cell={picked.index} picture={picture} tables={tables} />
      )}
    </div>
  );
}

/** Picks something on each new mesh, so that there is always something to show. */
function useFirstPick(mesh: Mesh | undefined, only: Part['kind'] | undefined, at: string): void {
  useEffect(() => {
    const before = useInspection.getState();
    const given: number[] = JSON.parse(at);
    const kind = only ?? before.picked?.kind ?? (mesh?.dimension === 2 ? 'face' : 'cell');
    let wanted = mesh !== before.mesh || before.picked?.kind !== kind || given.length > 0;
    useInspection.setState({ only });
    if (mesh && wanted) {
      const { min, max } = mesh.bounds;
      // Off the middle, which is often a node.
      const point = min.map(
        (low, i) => given[mesh.axes.indexOf(i)] ?? low + (0.49 - 0.007 * i) * (max[i] - low),
      );
      void attempt(async () => {
        const picked = await worker.partNear(point, kind);
        if (wanted && mesh === currentModel()?.mesh) mark({ picked });
      });
    }
    return () => {
      wanted = false;
      useInspection.setState({ only: undefined });
    };
  }, [mesh, only, at]);
}

/** As the stage shows it, so that a solid's cell turns with the solid. */
function Picture({ mesh, part }: { mesh: Mesh; part: Part }): ReactNode {
  const projection = useProjection();
  const lit = useMark('lit');
  const canvas = useCanvas((context, { width, height, em }) => {
    if (!projection) return;
    const cells = cellsAround(mesh, part);
    const box = screenBox(
      cells.flatMap((cell) => cornersOf(mesh, cell)).map((corner) => pixelOf(corner, projection)),
    );
    // A normal on the boundary points out of the picture's only cell.
    const margin = (part.kind === 'face' && cells.length === 1 ? 7 : 2) * em;
    const scale = Math.min((width - margin) / box.width, (height - margin) / box.height);
    const toScreen = (place: ArrayLike<number>): Point => {
      const [x, y] = pixelOf(place, projection);
      return [width / 2 + scale * (x - box.centre[0]), height / 2 + scale * (y - box.centre[1])];
    };
    const [line, rim, fill, picked, glow] = ['text', 'surface', 'well', 'flux', 'series-3'].map(
      themeColour,
    );
    const own = lit?.filter(
      ({ kind, index }) =>
        kind === 'face' && cellsOf(mesh, index).some((cell) => cells.includes(cell)),
    );
    drawPicked(
      { context, mesh, toScreen, em, inks: { line, rim, fill, picked, lit: glow } },
      part,
      own,
    );
  });
  const shown =
    part.kind === 'face' ? 'its normal and its basis function' : `its ${faceWord(mesh)}s numbered`;
  return (
    <canvas
      ref={canvas}
      className={`element-picture ${part.kind}`}
      data-dimension={mesh.dimension}
      role="img"
      aria-label={`${capitalised(partName(mesh, part))}, with ${shown}`}
    />
  );
}

function Face({
  mesh,
  face,
  picture,
}: {
  mesh: Mesh;
  face: number;
  picture: ReactNode;
}): ReactNode {
  const totals = useResults((results) => results.totals);
  const ask = useCallback(async () => totals && worker.readFace(face), [face, totals]);
  const { value, stale } = useQuery(ask, 'problem');
  const [rate, velocity] = [useUnit('rate'), useUnit('velocity')];
  const { normal, area, cells } = faceBasis(mesh, face, 1);
  const word = faceWord(mesh);
  const size = mesh.dimension === 3 ? 'Area' : 'Length';
  const flux = value?.flux;
  const direction = mesh.axes.map((axis) => Number(normal[axis].toFixed(3)));
  return (
    <>
      <div className="element-head">
        {picture}
        <div aria-busy={stale}>
          <h3 aria-live="polite">{capitalised(partName(mesh, { kind: 'face', index: face }))}</h3>
          <Facts
            rows={[
              [
                'Flux U',
                <data key="U" className="key-value" value={flux} data-testid="flux">
                  {flux === undefined ? '…' : `${signed(flux)} ${rate}`}
                </data>,
              ],
              ['Normal n', formatPoint(direction).replaceAll('-', '−')],
              [size, signed(area)],
              ['Mean u·n', flux === undefined ? '…' : `${signed(flux / area)} ${velocity}`],
              ...cells.map((index, k): [string, ReactNode] => [
                k === 0 ? 'n leaves' : 'n enters',
                <PartLink key={index} mesh={mesh} part={{ kind: 'cell', index }} />,
              ]),
            ]}
          />
        </div>
      </div>
      <p className="explanation">
        U is the total flow across this {word}, along n. The arrows are its basis function: a flow
        of 1 across this {word}, and none across any other. The RT0 velocity is the sum of these
        functions, each times its U. {value?.condition !== undefined && CONDITIONS[value.condition]}
      </p>
    </>
  );
}
