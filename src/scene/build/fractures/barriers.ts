import { InputError } from '../../../core/errors.ts';
import { type TensorField, tensorSize } from '../../../elements/tensor-field.ts';
import { sideOf } from '../../../mesh/faces.ts';
import { faceArea } from '../../../mesh/geometry.ts';
import { describeSheets } from '../../../mesh/sheets/layout.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { length, minus } from '../../../mesh/vectors.ts';
import type { Coupling } from '../../../problem/fractures.ts';
import type { LayerMesh } from './layers.ts';
import { hostsOf, type LayerProperties } from './properties.ts';

/** A fracture that resists less than this share of the rock's whole diagonal is no barrier. */
const FELT = 1e-3;

/** How a fracture compares with the rock round it. */
const OPEN = 0;
/** It hinders flow across it, but conducts along it better than the rock. */
const LINED = 1;
export const BLOCKING = 2;

/** The kind of each fracture, judged by geometric means over the cells that it has to itself. */
export function classify(
  { mesh, contact }: LayerMesh,
  { apertures, transmissivity, resistance }: LayerProperties,
  rock: Mesh,
  permeability: TensorField,
): number[] {
  const diagonal = length(minus(rock.bounds.max, rock.bounds.min));
  const owners = new Int32Array(mesh.cellCount);
  for (const { members } of mesh.regions) for (const cell of members) owners[cell]++;
  return mesh.regions.map(({ members }) => {
    const own = members.filter((cell) => owners[cell] === 1);
    let [tighter, felt, better] = [0, 0, 0];
    for (const cell of own.length > 0 ? own : members) {
      const [host] = hostsOf(contact, rock, cell);
      if (host === undefined) continue;
      const k = tensorSize(permeability, host, rock.axes);
      const weight = mesh.cellVolumes[cell];
      tighter += weight * Math.log((resistance[cell] * k) / apertures[cell]);
      felt += weight * Math.log((resistance[cell] * k) / (FELT * diagonal));
      better += weight * Math.log(transmissivity[cell] / (1.001 * k * apertures[cell]));
    }
    if (!(tighter > 0 && felt > 0)) return OPEN;
    return better > 0 ? LINED : BLOCKING;
  });
}

/** Refuses a barrier that the coupling would let the water through; returns any milder warning. */
export function checkBarriers(
  { mesh, contact }: LayerMesh,
  kinds: readonly number[],
  coupling: Coupling,
): string[] {
  const lost = (kind: number): Mesh['regions'] =>
    mesh.regions.filter(({ members }, k) => {
      const isCut = (cell: number): boolean =>
        contact.pointStart[cell + 1] > contact.pointStart[cell];
      return kinds[k] === kind && (coupling !== 'conforming' || members.some(isCut));
    });
  const cause =
    coupling === 'conforming'
      ? "A group whose elements are not faces of the mesh leaves the rock's pressure continuous"
      : `The coupling "${coupling}" keeps the rock's pressure continuous across a fracture`;
  const cure = coupling === 'conforming' ? 'Give it as a line or a polygon' : 'Use "conforming"';
  const [blocking, lined] = [lost(BLOCKING), lost(LINED)];
  if (blocking.length > 0) {
    const lower = cause[0].toLowerCase() + cause.slice(1);
    throw new InputError(
      `fractures: ${lower}, so it cannot represent a barrier: ${describeSheets(blocking)}. ${cure}.`,
    );
  }
  if (lined.length === 0) return [];
  return [
    `${cause}, so a low permeability across only slows the exchange with ${describeSheets(lined)}. ${cure} for a barrier.`,
  ];
}

/**
 * Where a barrier passes through a junction, or meets the boundary at one, the other fractures reach it through half of the
 * barrier's aperture, at the harmonic mean of the two permeabilities (the rule of Flemisch and
 * others, "Benchmarks for single-phase flow in fractured porous media").
 */
export function findPlugs(
  mesh: Mesh,
  { apertures, transmissivity, resistance }: LayerProperties,
  kinds: readonly number[],
  mobility: number,
  onBoundary: ReadonlyMap<number, unknown>,
): Map<number, number> {
  const plugs = new Map<number, number>();
  const blocks = new Uint8Array(mesh.cellCount);
  mesh.regions.forEach(({ members }, k) => {
    if (kinds[k] === BLOCKING) for (const cell of members) blocks[cell] = 1;
  });
  for (const face of mesh.junctions) {
    const cells = mesh.faceCells.subarray(mesh.faceStart[face], mesh.faceStart[face + 1]);
    const barrier = cells.filter((cell) => blocks[cell]);
    if (barrier.length < (onBoundary.has(face) ? 1 : 2)) continue;
    for (const cell of cells.filter((own) => !blocks[own])) {
      const inverse = apertures[cell] / transmissivity[cell];
      const half = Math.max(
        ...Array.from(barrier, (k) => (resistance[k] + apertures[k] * inverse) / 4),
      );
      plugs.set(
        sideOf(mesh, cell, face),
        (mobility * apertures[cell] * faceArea(mesh, face)) / half,
      );
    }
  }
  return plugs;
}
