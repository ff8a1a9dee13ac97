import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { formatCount, formatNumber } from '../../../core/format.ts';
import { cssColour } from '../../../view/colour-maps.ts';
import { positionIn } from '../../../view/fields.ts';
import type { EdgeKind, FlatSheet } from '../../../view/solid/sheets.ts';
import { useColouring, useResults } from '../../api.ts';
import { Hint, IconButton, Slider } from '../../kit/index.tsx';
import { measure } from '../flow/measures.ts';
import { rounded } from '../model/measures.ts';
import { useFlatSheet } from './answers.ts';
import { drawSheet, EDGES } from './draw-sheet.ts';
import { meshingOf, setCellSize, useSheetMesh } from './edits.ts';
import './network.css';
import { unfolded } from './settings.ts';

/** The slider's range, as shares of the longest side of the box. */
const SIZES = [1 / 150, 1 / 6];

function Picture({
  sheet,
  stale,
  relief = false,
}: {
  sheet: FlatSheet;
  stale: boolean;
  relief?: boolean;
}): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const colouring = useColouring();
  useEffect(() => {
    const element = canvas.current;
    const context = element?.getContext('2d');
    // While a solve runs, the colours may be those of another mesh.
    if (!element || !context || stale || !colouring) return;
    const { field, map, range } = colouring;
    const [low, high] = field.range.map((value) => positionIn(range, field.scale, value));
    const colourOf = (cell: number): string =>
      cssColour(map, Math.min(1, Math.max(0, low + (high - low) * (field.positions[cell] ?? 0))));
    const observer = new ResizeObserver(() => {
      const size = [element.clientWidth, element.clientHeight];
      [element.width, element.height] = size.map((length) => length * devicePixelRatio);
      context.scale(devicePixelRatio, devicePixelRatio);
      drawSheet(context, size, sheet, colourOf, relief);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [sheet, stale, colouring, relief]);
  const label = relief ? 'The pressure on the fracture, as a height' : 'The mesh of the fracture';
  return <canvas ref={canvas} role="img" aria-label={label} aria-busy={stale} />;
}

/** The clicked fracture's mesh, with its intersections marked, and its own cell size. */
function Unfolded({ onClose }: { onClose?(): void }): ReactNode {
  const name = unfolded.use();
  const { value: sheet, stale } = useFlatSheet();
  const mesh = useSheetMesh();
  const box = useResults(({ model }) => model?.mesh.sheets?.box);
  if (name === null || !mesh || !box) return <Hint>Click a fracture to unfold its mesh.</Hint>;
  const side = Math.max(...box.max.map((high, i) => high - box.min[i]));
  const sizable = meshingOf(mesh) !== 'voxels' && !('divisions' in mesh);
  return (
    <section className="unfolded" aria-label="Unfolded fracture">
      <header>
        <strong>{name}</strong>
        <span className="unit">
          {sheet && `${formatCount(sheet.cells.length)} cells, flow ${measure(sheet.flow, 'rate')}`}
        </span>
        {onClose && <IconButton icon={X} label="Close" onClick={onClose} />}
      </header>
      {!sheet && !stale && <Hint>It is not in the network now.</Hint>}
      {sheet && (
        <>
          <Picture sheet={sheet} stale={stale} />
          <ul>
            {Object.entries(EDGES).map(
              ([kind, { label, colour }]) =>
                label &&
                sheet.sides[kind as EdgeKind] && (
                  <li key={kind}>
                    <i style={{ background: colour }} /> {label}
                  </li>
                ),
            )}
          </ul>
          {sizable && (
            <Slider
              label="Its cell size"
              log
              deferred
              min={rounded(SIZES[0] * side)}
              max={rounded(SIZES[1] * side)}
              value={sheet.cellSize * 2 ** (mesh.refine ?? 0)}
              format={(size) => formatNumber(size, 3)}
              onChange={(size) => setCellSize(mesh, name, size)}
            />
          )}
        </>
      )}
    </section>
  );
}

export function UnfoldedFigure(): ReactNode {
  return <Unfolded />;
}

export function UnfoldedCard(): ReactNode {
  return (
    <div className="unfolded-card floating">
      <Unfolded onClose={() => unfolded.set(null)} />
    </div>
  );
}

/** The clicked fracture from the side, with its pressure for height. */
export function Relief(): ReactNode {
  const { value: sheet, stale } = useFlatSheet();
  const name = unfolded.use();
  if (!sheet) return <Hint>Click a fracture to see its pressure.</Hint>;
  return (
    <section className="unfolded">
      <header>
        <strong>{name}</strong> <span className="unit">pressure as height</span>
      </header>
      <Picture sheet={sheet} stale={stale} relief />
    </section>
  );
}
