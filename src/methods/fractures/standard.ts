import { DisjointSets } from '../../core/disjoint-sets.ts';
import { InputError } from '../../core/errors.ts';
import { readTensor } from '../../elements/tensor-field.ts';
import { firstCell } from '../../mesh/faces.ts';
import type { Components } from '../../problem/components.ts';
import { fieldLevels, type Fractures, levelsOf } from '../../problem/fractures.ts';
import { standardVariation } from '../../problem/potential.ts';
import { type StandardForm, standardForm } from '../../problem/standard-form.ts';
import { type FlowFields, FLUX, type Problem } from '../../problem/types.ts';
import { balanceLevels } from './balance.ts';
import { joined, offsets, stackMeshes } from './stack.ts';

/** The standard form of rock and fractures together: that of their cells, taken as one mesh. */
export function fracturedForm(original: Problem, fractures: Fractures): StandardForm {
  const levels = levelsOf(original);
  const cellStart = offsets(levels.map(({ mesh }) => mesh.cellCount));
  const endStart = offsets(levels.map(({ mesh }) => mesh.boundaryFaces.length));
  const whole = stackProblems(original, fractures, cellStart);
  const components = findComponents(levels, fractures, cellStart);
  let standard: StandardForm;
  try {
    standard = standardForm(whole, undefined, components);
  } catch (error) {
    if (error instanceof InputError) blameFracture(whole, fractures, components, cellStart);
    throw error;
  }

  const { boundary, sources, links } = standard.problem;
  const restate = <T extends Problem>(level: T, k: number): T => ({
    ...level,
    gravity: undefined,
    variation: standardVariation(level),
    boundary: { ...level.boundary, values: boundary.values.subarray(endStart[k], endStart[k + 1]) },
    sources: sources.subarray(cellStart[k], cellStart[k + 1]),
    links: links
      .filter(({ cell }) => cell >= cellStart[k] && cell < cellStart[k + 1])
      .map((link) => ({ ...link, cell: link.cell - cellStart[k] })),
  });
  const layers = fractures.layers.map((layer, k) => restate(layer, k + 1));
  const problem = { ...restate(original, 0), fractures: { ...fractures, layers } };
  return {
    problem,
    notices: standard.notices,
    balance: (fields) => balanceLevels(problem, fields),
    restore(fields) {
      const parts = fieldLevels(fields);
      const stacked = joined(
        Float64Array,
        parts.map((part) => part.pressure),
      );
      const { pressure } = standard.restore({
        ...parts[0],
        pressure: stacked,
        interior: undefined,
      });
      const [rock, ...layers] = parts.map(
        ({ flux, linkOutflow, exchanged, interior }, k): FlowFields => ({
          pressure: pressure.slice(cellStart[k], cellStart[k + 1]),
          flux,
          linkOutflow: linkOutflow.slice(0, levels[k].links.length),
          exchanged,
          ...(interior && { interior }),
        }),
      );
      return { ...rock, layers };
    },
  };
}

function stackProblems(rock: Problem, { layers }: Fractures, cellStart: number[]): Problem {
  const levels = [rock, ...layers];
  const volumes = layers.map(({ mesh, apertures }) =>
    mesh.cellVolumes.map((measure, cell) => measure * apertures[cell]),
  );
  const mesh = stackMeshes(
    levels.map((level) => level.mesh),
    joined(Float64Array, [rock.mesh.cellVolumes, ...volumes]),
  );
  // Standard form wants only the order of size of K.
  const values = new Float64Array(mesh.cellCount);
  const tensor = new Float64Array(6);
  levels.forEach(({ permeability }, k) => {
    for (let cell = cellStart[k]; cell < cellStart[k + 1]; cell++) {
      readTensor(permeability, cell - cellStart[k], tensor);
      values[cell] = tensor[rock.mesh.axes[0]];
    }
  });
  const each = <T>(pick: (level: Problem) => T): T[] => levels.map(pick);
  return {
    mesh,
    permeability: { components: 1, values },
    sources: joined(
      Float64Array,
      each((level) => level.sources),
    ),
    links: rock.links,
    boundary: {
      kinds: joined(
        Uint8Array,
        each((level) => level.boundary.kinds),
      ),
      values: joined(
        Float64Array,
        each((level) => level.boundary.values),
      ),
      conductances: joined(
        Float64Array,
        each((level) => level.boundary.conductances),
      ),
    },
    namedBoundaries: [],
    gravity: rock.gravity,
  };
}

/** A sealed fracture parts the rock, and is a part of its own. */
function findComponents(
  levels: readonly Problem[],
  { coupling, layers }: Fractures,
  cellStart: number[],
): Components {
  const sets = new DisjointSets(cellStart[levels.length]);
  levels.forEach(({ mesh }, k) => {
    const sealed = new Uint8Array(mesh.faceCount);
    layers[k]?.exchange.forEach((sigma, cell) => {
      const { faces, pointStart, hosts } = layers[k].contact;
      const join = (host: number): boolean =>
        sets.join(cellStart[k] + host, cellStart[k + 1] + cell);
      if (sigma === 0) {
        if (faces[cell] >= 0 && k === 0 && coupling === 'conforming') sealed[faces[cell]] = 1;
        return;
      }
      if (faces[cell] >= 0) join(firstCell(mesh, faces[cell]));
      for (let q = pointStart[cell]; q < pointStart[cell + 1]; q++) join(hosts[q]);
    });
    const plugs = layers[k - 1]?.plugs;
    const reached = new Int32Array(mesh.faceCount).fill(-1);
    for (let cell = 0, side = 0; cell < mesh.cellCount; cell++) {
      for (; side < mesh.cellStart[cell + 1]; side++) {
        const face = mesh.cellFaces[side];
        if (sealed[face] || plugs?.get(side) === 0) continue;
        if (reached[face] >= 0) sets.join(cellStart[k] + reached[face], cellStart[k] + cell);
        reached[face] = cell;
      }
    }
  });
  let count = 0;
  const ofCell = sets.roots().slice();
  ofCell.forEach((root, cell) => (ofCell[cell] = root === cell ? count++ : ofCell[root]));
  return { count, ofCell };
}

/** Names a fracture whose supply upsets the balance of a closed part, if there is one. */
function blameFracture(
  { mesh, boundary, sources, links }: Problem,
  { names, layers }: Fractures,
  { count, ofCell }: Components,
  cellStart: number[],
): void {
  const supply = sources.slice();
  const isOpen = new Uint8Array(count);
  for (const { cell } of links) isOpen[ofCell[cell]] = 1;
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === FLUX) supply[firstCell(mesh, face)] -= boundary.values[k];
    else isOpen[ofCell[firstCell(mesh, face)]] = 1;
  });
  const [net, own] = [new Float64Array(count), new Float64Array(count)];
  supply.forEach((rate, cell) => {
    net[ofCell[cell]] += rate;
    if (cell >= cellStart[1]) own[ofCell[cell]] += rate;
  });
  layers.forEach((layer, k) => {
    layer.mesh.regions.forEach(({ members }, fracture) => {
      for (const member of members) {
        const cell = cellStart[k + 1] + member;
        const part = ofCell[cell];
        // A fracture's share of the rock's own inflow is too small to be the cause.
        const isCause = supply[cell] * net[part] > 0 && own[part] / net[part] > 0.1;
        if (isOpen[part] || !isCause) continue;
        throw new InputError(
          `"${names[fracture]}" has a ${net[part] > 0 ? 'source and no outlet' : 'sink and no inlet'}: ` +
            'no pressure is fixed in anything that it reaches. Fix one on its ends, or on rock ' +
            'that it exchanges water with.',
        );
      }
    });
  });
}
