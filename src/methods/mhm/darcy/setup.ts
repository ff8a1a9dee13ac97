import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format.ts';
import type { OptionValues } from '../../../core/options.ts';
import { SHAPES, TRIANGLE } from '../../../mesh/shapes.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { Problem } from '../../../problem/types.ts';
import { equalPieces, evenPieces } from '../engine/pieces.ts';
import type { MacroFace, Pieces } from '../engine/types.ts';
import { boxCounts, partitionFor, remembered } from '../macro-cells.ts';
import { type ElementSpec, terminalsOf } from './element.ts';
import { byCondition, darcySkeleton } from './skeleton.ts';
import type { DarcySetup } from './solve.ts';

/** Entries of the element matrices of all local problems together, and of any one. */
const MAX_ENTRIES = 4e8;
const MAX_LOCAL_ENTRIES = 4e7;

/** Cells to a box from which a solid's sub-meshes are fine enough for k = ℓ + 1. */
const FINE_ENOUGH = 27;

/**
 * Continuous pressures of the chosen degree, or by default of ℓ + 2. In a solid, where a degree
 * costs far more, it is ℓ + 1 on fine sub-meshes and ℓ + 3 on a lone element.
 */
export function primalElement(mesh: Mesh, options: OptionValues): ElementSpec {
  let excess = 2;
  if (mesh.dimension === 3) {
    const boxes = boxCounts(mesh, Number(options.boxes)).reduce((a, b) => a * b);
    if (options.macroCells === 'cells') excess = options.refinement ? 2 : 3;
    else if (mesh.cellCount >= FINE_ENOUGH * boxes) excess = 1;
  }
  return { kind: 'primal', degree: Number(options.localDegree) || Number(options.degree) + excess };
}

/** The spaces that a method's options ask for. They are built again only if they have changed. */
export function darcySetup(
  problem: Problem,
  element: ElementSpec,
  options: OptionValues,
  memory?: Map<string, unknown>,
): DarcySetup {
  const { mesh, boundary } = problem;
  const [degree, count, level, innerBoxes] = [
    options.degree,
    options.pieces ?? 1,
    options.refinement ?? 0,
    options.innerBoxes ?? 1,
  ].map(Number);
  const partition = remembered(
    memory,
    'macro cells',
    [mesh, boundary.kinds.join(''), options.macroCells, options.boxes],
    () => partitionFor(mesh, options, byCondition(problem)),
  );
  const largest = partition.cells.reduce((most, { members }) => Math.max(most, members.length), 0);
  checkSize(mesh, element, level, largest);

  /** In the plane, pieces may be as fine as the refined cells. */
  const pieces = (face: MacroFace): Pieces =>
    mesh.dimension === 2 && level > 0 && count > face.microFaces.length
      ? equalPieces(Math.min(count, face.microFaces.length << level))
      : evenPieces(partition, face, count);
  const skeleton = remembered(
    memory,
    'skeleton',
    [partition, JSON.stringify(element), degree, count, level],
    () =>
      darcySkeleton(partition, { element, degree, pieces, level: level ? () => level : undefined }),
  );
  return {
    skeleton,
    element,
    recursion:
      innerBoxes > 1
        ? { boxes: innerBoxes, degree, pieces: Number(options.innerPieces) }
        : undefined,
    advice: adviceFor(mesh, element, degree),
  };
}

export function checkSize(mesh: Mesh, element: ElementSpec, level: number, largest: number): void {
  const perCell = terminalsOf(element)(mesh.cells.shapes[0]).points.length ** 2;
  const entries = perCell * 2 ** (level * mesh.dimension);
  const excess = [
    { whose: 'the local problems', count: entries * mesh.cellCount, limit: MAX_ENTRIES, more: '' },
    {
      whose: 'one local problem',
      count: entries * largest,
      limit: MAX_LOCAL_ENTRIES,
      more: 'more boxes, ',
    },
  ].find(({ count, limit }) => count > limit);
  if (!excess) return;
  throw new InputError(
    `the element matrices of ${excess.whose} would hold ${formatCount(excess.count)} numbers; ` +
      `the limit is ${formatCount(excess.limit)}. Use ${excess.more}a lower local degree, less ` +
      'local refinement or a coarser mesh.',
  );
}

export function adviceFor(mesh: Mesh, element: ElementSpec, degree: number): string {
  if (element.kind === 'mixed') {
    return `With RT0, a piece of face degree ${degree} needs ${degree + 1} fine faces along it. Use a lower face degree, fewer pieces or more local refinement.`;
  }
  const rule =
    mesh.cells.shapes[0] === TRIANGLE
      ? 'On one triangle the local degree k must be at least ℓ + 1 for an even face degree ℓ, and ℓ + 2 for an odd one'
      : `On one ${SHAPES[mesh.cells.shapes[0]].name} a local degree of k = ℓ + ${mesh.dimension} is safe for the face degree ℓ`;
  return (
    `${rule}; here k = ${element.degree} and ℓ = ${degree}. ` +
    'Raise the local degree, or give each piece more fine faces.'
  );
}
