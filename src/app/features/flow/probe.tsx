import { type ReactNode, useCallback } from 'react';
import type { FractureReading } from '../../../analysis/fracture-probe.ts';
import type { Reading } from '../../../analysis/probe.ts';
import { formatNumber, formatPoint } from '../../../core/format.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { currentPhysics, hasPlaneMesh, usePointer, useQuery, useResults } from '../../api.ts';
import { Facts } from '../../kit/index.tsx';
import { materialPoint } from '../../stage/motion.ts';
import { worker as physicsWorker } from '../physics/settings.ts';
import { worker } from './answers.ts';
import './flow.css';
import { currentUnits, measure } from './measures.ts';
import type { Place } from './settings.ts';
import { placeUnder } from './space.ts';

/** In pixels: the room that the card needs, and its distance from the pointer. */
const CARD = [250, 190];
const OFFSET = 18;
/** A card with more rows than usual is taller by this much for each. */
const ROW = 23;
const USUAL_ROWS = 6;
/** In pixels: how near a fracture must be to be read too. */
const FRACTURE_REACH = 6;

/** A card beside the pointer with the values under it. */
export function Probe(): ReactNode {
  const pointer = usePointer();
  const mesh = useResults(({ model }) => model?.mesh);
  const solved = useResults(({ status }) => status === 'solved');
  // Found anew on each render, since a solid may change under a pointer that is still.
  const place = pointer && placeUnder({ ...pointer, world: materialPoint(pointer.world) });
  const [x, y, z] = place ?? [NaN, NaN, NaN];
  const reach = hasPlaneMesh() && pointer ? FRACTURE_REACH / pointer.projection.scale : 0;
  const ask = useCallback(async () => {
    const at: Place = [x, y, z];
    if (Number.isNaN(x) || !mesh) return undefined;
    if (currentPhysics()) return physicsWorker.reading(at);
    const reading = await worker.reading(at, reach);
    return reading && describe(mesh, at, reading);
  }, [x, y, z, mesh, reach]);
  const rows = useQuery(ask).value;

  const shown = pointer && place && mesh && (!solved || rows);
  const offset = (i: number, size: number): string => {
    const at = pointer?.screen[i] ?? 0;
    const room = CARD[i] + i * ROW * Math.max(0, (rows?.length ?? 0) - USUAL_ROWS);
    const flipped = at + room > size || (i === 1 && pointer?.device === 'touch' && at > room);
    // A card too tall for either side of the pointer stands beside it.
    if (flipped && i === 1 && at < room) return `${Math.max(0, size - room)}px`;
    return flipped ? `calc(${at - OFFSET}px - 100%)` : `${at + OFFSET}px`;
  };
  return (
    <div
      role="status"
      aria-label="Probe"
      aria-live={pointer?.device === 'keyboard' ? 'polite' : 'off'}
    >
      {shown && (
        <div
          className="probe-card floating"
          style={{
            translate: `${offset(0, pointer.projection.viewport.width)} ${offset(1, pointer.projection.viewport.height)}`,
          }}
        >
          {solved && rows ? <Facts rows={rows} /> : 'Waiting for the solution…'}
        </div>
      )}
    </div>
  );
}

function describe({ axes, cells }: Mesh, place: Place, reading: Reading): [string, string][] {
  const { pressureName, permeabilityName, labels } = currentUnits();
  const along = (values: ArrayLike<number>): number[] => axes.map((axis) => values[axis]);
  const diagonal = along(reading.permeability);
  const speed = Math.hypot(...reading.velocity);
  // A component that is round-off beside the speed reads as 0.
  const velocity = along(reading.velocity).map((u) => (Math.abs(u) < 1e-7 * speed ? 0 : u));
  return [
    [`Cell ${cells.labels?.[reading.cell] ?? reading.cell + 1}`, formatPoint(along(place))],
    [pressureName, measure(reading.pressure, 'pressure')],
    ['Darcy speed', measure(speed, 'velocity')],
    ['Components', formatPoint(velocity)],
    [
      permeabilityName,
      new Set(diagonal).size === 1
        ? measure(diagonal[0], 'permeability')
        : `${formatPoint(diagonal)} ${labels.permeability}`,
    ],
    ['Porosity', formatNumber(reading.porosity)],
    ...(reading.fracture ? describeFracture(reading.fracture) : []),
  ];
}

function describeFracture({ name, pressure, flow }: FractureReading): [string, string][] {
  return [
    [`In ${name}`, measure(pressure, 'pressure')],
    ['Flow along it', measure(Math.hypot(...flow), 'rate').replace('³', '²')],
  ];
}
