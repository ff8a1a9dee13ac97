import type { ElementMatrices } from '../../linalg/linear-system.ts';
import type { NetworkSystem } from '../../linalg/network-system.ts';
import { levelsOf } from '../../problem/fractures.ts';
import { FLUX, type Problem, ROBIN } from '../../problem/types.ts';
import { CondensedCell } from '../hybrid/condensation.ts';
import { assembleNetwork, LinkList } from '../network/assembly.ts';
import type { Terms } from './exchanges.ts';
import { NONE, type Unknowns } from './unknowns.ts';

/**
 * The saddle-point system (3.8), (3.9) with all fluxes eliminated, and those cell pressures that
 * no exchange acts on: symmetric and positive definite. Its elements are the cells, level by
 * level, and then the terms of the exchange.
 */
export function assembleFractured(
  problem: Problem,
  unknowns: Unknowns,
  terms: Terms,
): NetworkSystem & { readonly elements: ElementMatrices } {
  const { size, fixed } = unknowns;
  const levels = levelsOf(problem);
  const load = new Float64Array(size);
  const links = new LinkList();
  levels.forEach(({ mesh, boundary, links: wells }, level) => {
    const { faces, cells } = unknowns.levels[level];
    mesh.boundaryFaces.forEach((face, k) => {
      if (boundary.kinds[k] === FLUX) load[faces[face]] -= boundary.values[k];
      if (boundary.kinds[k] !== ROBIN) return;
      links.add(faces[face], boundary.conductances[k], boundary.values[k]);
    });
    for (const well of wells) links.add(cells[well.cell], well.conductance, well.pressure);
  });

  const { cellStart, terminals } = listElements(levels, unknowns, terms);
  const condensers = levels.map((level) => new CondensedCell(level));
  function cellMatrix(element: number, out: Float64Array, loading = true): void {
    const first = cellStart[element];
    const width = cellStart[element + 1] - first;
    let [level, cell] = [0, element];
    while (cell >= levels[level]?.mesh.cellCount) cell -= levels[level++].mesh.cellCount;
    if (level === levels.length) return termMatrix(terms, cell, out);

    const count = condensers[level].compute(cell);
    const { matrix, shares, conductance } = condensers[level];
    const source = loading ? levels[level].sources[cell] : 0;
    // A pressure that is kept adds s (p - wᵀλ/s)² to the energy of the condensed cell.
    const kept = width > count ? conductance : 0;
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j++) {
        out[i * width + j] = matrix[i * count + j] + kept * shares[i] * shares[j];
      }
      if (kept) out[count * width + i] = -kept * shares[i];
      else if (terminals[first + i] >= 0) load[terminals[first + i]] += shares[i] * source;
    }
    if (!kept) return;
    out[width * width - 1] = kept;
    load[terminals[first + count]] += source;
  }

  const network = { size, cellStart, terminals, fixed, cellMatrix };
  const elements: ElementMatrices = {
    ...network,
    cellMatrix: (element, out) => cellMatrix(element, out, false),
  };
  return { ...assembleNetwork(network, links), load, elements };
}

function termMatrix({ start, weights, conductances }: Terms, e: number, out: Float64Array): void {
  const first = start[e];
  const width = start[e + 1] - first;
  for (let i = 0; i < width; i++) {
    for (let j = 0; j <= i; j++) {
      out[i * width + j] = conductances[e] * weights[first + i] * weights[first + j];
    }
  }
}

/** A cell's terminals are its sides, and then its own pressure if that is kept. */
function listElements(
  levels: readonly Problem[],
  unknowns: Unknowns,
  terms: Terms,
): Pick<ElementMatrices, 'cellStart' | 'terminals'> {
  const cellCount = levels.reduce((sum, { mesh }) => sum + mesh.cellCount, 0);
  const sideCount = levels.reduce((sum, { mesh }) => sum + mesh.cellFaces.length, 0);
  const cellStart = new Int32Array(cellCount + terms.start.length);
  const terminals = new Int32Array(sideCount + cellCount + terms.terminals.length);
  let [element, used] = [0, 0];
  levels.forEach(({ mesh }, level) => {
    const { sides, cells } = unknowns.levels[level];
    for (let cell = 0, side = 0; cell < mesh.cellCount; cell++) {
      for (; side < mesh.cellStart[cell + 1]; side++) terminals[used++] = sides[side];
      if (cells[cell] !== NONE) terminals[used++] = cells[cell];
      cellStart[++element] = used;
    }
  });
  terminals.set(terms.terminals, used);
  terms.start.forEach((start, e) => (cellStart[element + e] = used + start));
  return { cellStart, terminals: terminals.subarray(0, used + terms.terminals.length) };
}
