import { Maximize } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { unitsOf } from '../../../scene/units.ts';
import type { Range } from '../../../view/fields.ts';
import { type Sheet, sheetOf, type Slice } from '../../../view/sheet.ts';
import { currentPhysics, currentScene, dismissNotice, useResults } from '../../api.ts';
import { Button, Callout, Hint, ProgressBar, Segmented, Select } from '../../kit/index.tsx';
import { commonFrame, FITTED } from '../../maps/linked-camera.ts';
import { MapPane } from '../../maps/map-pane.tsx';
import { MIDDLE_PLAN, SliceControls } from '../../maps/slice-controls.tsx';
import { commonRange, differenceContent, sideContent } from './contents.ts';
import { RangeControls, SideControls } from './controls.tsx';
import { quantitiesOf } from './quantities.ts';
import { OPEN_SIDE, type Side, useSides } from './sides.ts';
import { type Outcome, type SolvedSide, useDifference, useSolvedSide } from './solving.ts';
import { type Source, useSources } from './sources.ts';
import { Totals } from './totals.tsx';
import './compare.css';

const NAMES = ['A', 'B'];

/** What the edits did, if there are any, or else what another method does. */
function suggestedSides(sources: readonly Source[]): readonly [Side, Side] {
  if (sources.some(({ id }) => id === 'original'))
    return [{ ...OPEN_SIDE, source: 'original' }, OPEN_SIDE];
  return [OPEN_SIDE, { ...OPEN_SIDE, method: otherMethod() }];
}

function otherMethod(): string {
  const methods = currentPhysics()?.methods;
  const own = useResults.getState().physicsReport?.method;
  return methods ? (methods.find(({ id }) => id !== own)?.id ?? '') : 'hybrid';
}

export default function ComparePage(): ReactNode {
  const sources = useSources();
  const sides = useSides((state) => state.sides) ?? suggestedSides(sources);
  const chosen = sides.map(({ source }) => sources.find(({ id }) => id === source) ?? sources[0]);
  const outcomes = [useSolvedSide(chosen[0], sides[0]), useSolvedSide(chosen[1], sides[1])];
  const [a, b] = outcomes.map(({ value }) => value);

  const [chosenId, setQuantity] = useState('');
  const quantities = useMemo(
    () => quantitiesOf(a ?? b ?? { units: unitsOf(currentScene()) }),
    [a, b],
  );
  const quantity = quantities.find(({ id }) => id === chosenId) ?? quantities[0];
  const Choice = quantities.length > 3 ? Select : Segmented;
  const [locks, setLocks] = useState<Partial<Record<string, Range>>>({});
  const [camera, setCamera] = useState(FITTED);
  const [slice, setSlice] = useState(MIDDLE_PLAN);
  useEffect(() => dismissNotice('pinned'), []);

  const [sheetA, sheetB] = [useSheet(a, slice), useSheet(b, slice)];
  const free = useMemo(() => commonRange([a, b], quantity), [a, b, quantity]);
  const range = locks[quantity.id] ?? free;
  const contents = useMemo(
    () => [
      a && sheetA && sideContent(a, sheetA, quantity, range),
      b && sheetB && sideContent(b, sheetB, quantity, range),
    ],
    [a, b, sheetA, sheetB, quantity, range],
  );
  const difference = useDifference(a, b, quantity);
  const found = difference.value;
  const [host, hostSheet] = found?.on === 'b' ? [b, sheetB] : [a, sheetA];
  const differing = useMemo(
    () => found && host && hostSheet && differenceContent(found, host, hostSheet, quantity),
    [found, host, hostSheet, quantity],
  );
  const frame = useMemo(
    () => sheetA && sheetB && commonFrame(sheetA.geometry.bounds, sheetB.geometry.bounds),
    [sheetA, sheetB],
  );
  const view = { frame, camera, onCamera: setCamera };

  return (
    <div className="map-page stack">
      <div className="map-toolbar">
        <Choice
          label="Colour by"
          hideLabel
          value={quantity.id}
          choices={quantities}
          onChange={setQuantity}
        />
        <RangeControls
          range={range}
          scale={quantity.scale}
          locked={locks[quantity.id] !== undefined}
          onLock={(locked) => setLocks({ ...locks, [quantity.id]: locked })}
        />
        {[a, b].some((side) => side?.mesh.dimension === 3) && (
          <SliceControls slice={slice} onChange={setSlice} />
        )}
        <Button icon={Maximize} disabled={camera === FITTED} onClick={() => setCamera(FITTED)}>
          Fit
        </Button>
      </div>
      <div className="map-row">
        {NAMES.map((name, k) => (
          <section key={name} className="stack" aria-label={`Side ${name}`}>
            <SideControls
              name={name}
              side={{ ...sides[k], source: chosen[k].id }}
              sources={sources}
              onChange={(side) =>
                useSides.setState({ sides: k ? [sides[0], side] : [side, sides[1]] })
              }
            />
            <MapPane {...view} title={name} content={contents[k]}>
              {outcomes[k].value && !outcomes[k].value.maps[quantity.id] ? (
                'This side has no such field.'
              ) : (
                <Placeholder outcome={outcomes[k]} label={`Solving ${name}`} />
              )}
            </MapPane>
            {outcomes[k].value?.summary.converged === false && (
              <Callout tone="warning">This solve did not converge.</Callout>
            )}
          </section>
        ))}
        <section className="stack" aria-label="Difference">
          <div className="compare-head">
            <h3>Difference</h3>
            {found && (
              <p className="hint">
                {quantity.ratio ? 'In decades: largest' : 'Largest'}{' '}
                <data value={found.largest}>{formatNumber(found.largest, 3)}</data>, root mean
                square {formatNumber(found.rootMeanSquare, 3)}
                {a?.mesh.cellCount !== b?.mesh.cellCount &&
                  `, on the cells of ${found.on.toUpperCase()}`}
              </p>
            )}
          </div>
          <MapPane {...view} title="Difference" content={differing}>
            {a && b ? (
              <Placeholder outcome={difference} label="Subtracting" />
            ) : (
              'Needs both sides.'
            )}
          </MapPane>
        </section>
      </div>
      <Hint>Drag a map to move all three. Click one, then scroll or pinch, to zoom.</Hint>
      <Totals a={a} b={b} />
    </div>
  );
}

function useSheet(side: SolvedSide | undefined, slice: Slice): Sheet | undefined {
  return useMemo(() => side && sheetOf(side.mesh, slice), [side, slice]);
}

function Placeholder({ outcome, label }: { outcome: Outcome<unknown>; label: string }): ReactNode {
  if (outcome.fault) return <Callout tone="warning">{outcome.fault}</Callout>;
  if (outcome.value) return 'A curved surface has no flat map.';
  return (
    <>
      {label}…
      <ProgressBar label={label} />
    </>
  );
}
