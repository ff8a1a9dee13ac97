import { ConformingMatrices } from '../../elements/conforming-matrices.ts';
import { lagrange } from '../../elements/lagrange.ts';
import { type LinearSystem, systemOfNetwork } from '../../linalg/linear-system.ts';
import { findNullSpace } from '../../linalg/singular.ts';
import { multiply } from '../../linalg/sparse.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import { assembleNetwork } from '../../methods/network/assembly.ts';
import { loadFor } from './thesis.ts';

export type RhombusElement = 'P1' | 'P2' | 'Q1';
export type RhombusProblem = 'Dirichlet' | 'Neumann' | 'inhomogeneous';

export interface Rhombus {
  readonly system: LinearSystem;
  readonly load: Float64Array;
  /** Where it is known. */
  readonly solution?: Float64Array;
}

/**
 * The model problems of part III, on the unit rhombus with the given angle at the origin. Its
 * (steps + 1)² nodes are numbered row by row, and boxes are cut from lower right to upper left.
 */
export function rhombus(
  problem: RhombusProblem,
  element: RhombusElement,
  angle: number,
  steps = 30,
): Rhombus {
  const degree = element === 'P2' ? 2 : 1;
  const cell = element === 'Q1' ? 'quadrilateral' : 'triangle';
  const boxes = steps / degree;
  const square = gridSource({ grid: [boxes, boxes], size: [steps, steps], cell, diagonal: 'down' });
  const lattice = square.coordinates;
  const coordinates = lattice.map((value, k) =>
    k % 3 === 0
      ? (value + lattice[k + 1] * Math.cos(angle)) / steps
      : (value * Math.sin(angle)) / steps,
  );
  const mesh = buildMesh({ coordinates, cells: square.cells });
  const { shapes, nodeStart, nodes } = mesh.cells;
  const { points } = lagrange(degree)(shapes[0]);
  const { axisNodes } = SHAPES[shapes[0]];
  /** A reference point of a cell, in steps along the two sides of the rhombus. */
  const place = (c: number, [xi, eta]: readonly number[]): number[] =>
    [0, 1].map((axis) => {
      const [origin, a, b] = [0, ...axisNodes].map(
        (k) => lattice[3 * nodes[nodeStart[c] + k] + axis],
      );
      return origin + xi * (a - origin) + eta * (b - origin);
    });
  const centres = Array.from(shapes, (_, c) => place(c, [1 / 3, 1 / 3]));

  const { unknownAt, smooth } = numberNodes(problem, steps);
  const terminals = Int32Array.from(
    centres.flatMap((_, c) => points.map((point) => unknownAt(place(c, point)))),
  );
  const zones = centres.map((centre) => Math.floor((3 * Math.max(...centre)) / steps));
  const values = Float64Array.from(zones, (zone) =>
    problem === 'inhomogeneous' ? [1e3, 1e-3, 1][zone] : 1,
  );
  const matrices = new ConformingMatrices(mesh, { components: 1, values }, lagrange(degree));
  const count = points.length;
  const cells = {
    size: smooth.length,
    cellStart: nodeStart.map((_, c) => count * c),
    terminals,
    fixed: Float64Array.of(0),
    cellMatrix: (c: number, out: Float64Array) => void matrices.stiffness(c, out),
    patches: (size: number) =>
      Int32Array.from(centres, (centre) => patchOf(element, size, centre, steps)),
  };
  const { matrix } = assembleNetwork(cells);
  const system = withPlainProduct(
    systemOfNetwork(matrix, {
      elements: () => cells,
      nullSpace: findNullSpace(matrix),
    }),
  );
  if (problem !== 'inhomogeneous')
    return { system, load: loadFor(system, smooth), solution: smooth };

  const load = new Float64Array(system.size);
  const mass = new Float64Array(count * count);
  zones.forEach((zone, c) => {
    if (zone > 0) return;
    matrices.mass(c, mass);
    mass.forEach((entry, k) => (load[terminals[count * c + (k % count)]] += entry));
  });
  return { system, load };
}

/**
 * The product with a stored diagonal, as in the thesis. The difference form rounds less, and saves
 * up to five iterations on the inhomogeneous problem.
 */
function withPlainProduct(system: LinearSystem): LinearSystem {
  const { size, matrix } = system;
  return { ...system, operator: { size, apply: (x, out) => multiply(matrix, x, out) } };
}

/** Also gives x'(1 - x') y'(1 - y') exp(x'y') at the unknowns. */
function numberNodes(
  problem: RhombusProblem,
  steps: number,
): { unknownAt(at: number[]): number; smooth: Float64Array } {
  const first = problem === 'Dirichlet' ? 1 : 0;
  const width = (problem === 'Neumann' ? steps + 1 : steps) - first;
  return {
    unknownAt(at) {
      const [i, j] = at.map((along) => Math.round(along) - first);
      return Math.min(i, j) < 0 || Math.max(i, j) >= width ? -1 : j * width + i;
    },
    smooth: new Float64Array(width * width).map((_, k) => {
      const [x, y] = [k % width, Math.floor(k / width)].map((i) => (i + first) / steps);
      return x * (1 - x) * y * (1 - y) * Math.exp(x * y);
    }),
  };
}

/** Two linear triangles make a box, and four make half a block of 2 × 2 steps. Others make a block. */
function patchOf(element: RhombusElement, size: number, [x, y]: number[], steps: number): number {
  if (element === 'P1' && size === 2) return Math.floor(y) * steps + Math.floor(x);
  const block = Math.floor(y / 2) * (steps / 2) + Math.floor(x / 2);
  return element === 'P1' && size === 4 ? 2 * block + Number((x % 2) + (y % 2) > 2) : block;
}
