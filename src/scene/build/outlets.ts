import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import { buildMesh } from '../../mesh/build.ts';
import { firstCell } from '../../mesh/faces.ts';
import { sheetOfCells } from '../../mesh/seams.ts';
import { describeSheets } from '../../mesh/sheets/layout.ts';
import { allIndices, keepCells } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import { connectedComponents } from '../../problem/components.ts';
import { BALANCE_TOLERANCE } from '../../problem/standard-form.ts';
import { FLUX } from '../../problem/types.ts';
import type { Scene } from '../types.ts';
import { boundaryGroups } from './boundary-names.ts';
import { buildBoundary } from './boundary.ts';
import type { SamplerOptions } from './coefficients.ts';
import { buildSources } from './rock.ts';
import { placeWells } from './wells.ts';

export interface Cluster {
  readonly full: Mesh;
  readonly whole: Mesh;
  readonly notices: string[];
  /** Which connected parts of the full mesh are kept. */
  readonly key: string;
}

/**
 * The fractures that can carry steady flow: those joined to a given pressure, or to sources that
 * balance. If the same ones are kept as in `last`, that is the answer.
 */
export async function keepConnected(
  scene: Scene,
  full: Mesh,
  inputs: Pick<SamplerOptions, 'files' | 'formulas' | 'pacer'>,
  last?: Cluster,
): Promise<Cluster> {
  const { count, ofCell } = connectedComponents(full);
  const domain = { whole: full, mesh: full, cells: allIndices(full.cellCount), notices: [] };
  const open = new Uint8Array(count);
  const [net, traffic] = [new Float64Array(count), new Float64Array(count)];
  const supplied = new Int32Array(count);
  const supply = (cell: number, rate: number): void => {
    net[ofCell[cell]] += rate;
    traffic[ofCell[cell]] += Math.abs(rate);
    if (rate !== 0) supplied[ofCell[cell]] = cell;
  };

  const { boundary } = buildBoundary(
    scene.boundary ?? {},
    full,
    boundaryGroups(domain),
    inputs.formulas,
  );
  full.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === FLUX) supply(firstCell(full, face), -boundary.values[k]);
    else open[ofCell[firstCell(full, face)]] = 1;
  });
  (await buildSources(scene.source ?? 0, domain, inputs)).values.forEach((rate, cell) =>
    supply(cell, rate),
  );
  // A well may be an outlet, or pass water between its cells. The solver judges those parts.
  const wells = placeWells(scene.wells ?? [], full, inputs.formulas, false);
  const drilled = new Set(
    wells.flatMap(({ perforations }) => perforations.map(({ cell }) => ofCell[cell])),
  );

  const sheets = full.sheets?.list ?? [];
  const owners = sheetOfCells(full);
  const kept = open.map((isOpen, part) => {
    if (isOpen || drilled.has(part)) return 1;
    if (Math.abs(net[part]) <= BALANCE_TOLERANCE * traffic[part]) return Number(traffic[part] > 0);
    throw new InputError(
      `"${sheets[owners[supplied[part]]].name}" has a source but no outlet: a net ` +
        `${formatNumber(Math.abs(net[part]))} flows ${net[part] > 0 ? 'in' : 'out'}, and no pressure ` +
        'is fixed on it or on any fracture that it meets. Fix one, or remove the source there.',
    );
  });

  const key = kept.join('');
  if (last?.full === full && last.key === key) return last;
  if (!kept.includes(0) || !kept.includes(1)) return { full, whole: full, notices: [], key };
  const cells = domain.cells.filter((cell) => kept[ofCell[cell]]);
  const remaining = new Int32Array(sheets.length);
  for (const cell of cells) remaining[owners[cell]]++;
  const losing = sheets.map((sheet, k) => ({
    ...sheet,
    left: remaining[k],
    had: full.regions[k].members.length,
  }));
  const notices = [
    ['Left out', losing.filter(({ left, had }) => left === 0 && had > 0)] as const,
    ['Left out in part', losing.filter(({ left, had }) => left > 0 && left < had)] as const,
  ]
    .filter(([, list]) => list.length > 0)
    .map(([what, list]) => `${what}, as joined to no fixed pressure: ${describeSheets(list)}.`);
  await inputs.pacer.checkpoint();
  return { full, whole: buildMesh(keepCells(full, cells)), notices, key };
}
