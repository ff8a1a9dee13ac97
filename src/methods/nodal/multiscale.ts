// What the multiscale methods with continuous local spaces share: from options to a skeleton.
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import type { OptionValues } from '../../core/options.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import type { Diagnostic } from '../../problem/types.ts';
import { byLabels } from '../mhm/engine/partition.ts';
import { equalPieces, evenPieces } from '../mhm/engine/pieces.ts';
import { buildSkeleton } from '../mhm/engine/skeleton.ts';
import type {
  FaceBasis,
  MacroFace,
  MultiscaleSolution,
  Partition,
  Pieces,
  Skeleton,
} from '../mhm/engine/types.ts';
import { partitionFor, remembered } from '../mhm/macro-cells.ts';
import type { NodalSolution } from './conforming.ts';
import { largestGap, largestValue } from './fields.ts';
import { safeDegrees } from './local-degree.ts';
import { macroCells, type Patchwork } from './patchwork.ts';

/** The cells of all sub-meshes together. */
const MAX_LOCAL_CELLS = 1e6;

export interface Spaces {
  /** The values of `MACRO_OPTIONS`, or a label for each cell. */
  readonly macroCells: OptionValues | Int32Array;
  /** l, of the multipliers. */
  readonly degree: number;
  /** Along each direction of a face. 1 unless given. */
  readonly pieces?: number;
  /** How often the local problems halve the cells. */
  readonly refinement?: number;
  /** k. Without it, each macro cell takes one that is safe. */
  readonly localDegree?: number;
}

export function spacesOf(options: OptionValues): Spaces {
  const { degree, pieces, refinement, localDegree } = options;
  return {
    macroCells: options,
    degree: Number(degree),
    pieces: Number(pieces),
    refinement: Number(refinement),
    localDegree: Number(localDegree),
  };
}

/** A boundary face's `kind` is the place of its condition in `kinds`, or else the length of that. */
export function partitionOf(
  { mesh, conditions }: PhysicsProblem,
  { macroCells: cells }: Spaces,
  kinds: readonly string[],
  memory?: Map<string, unknown>,
): Partition {
  const codes = conditions.map(({ kind }) => [...kinds, kind].indexOf(kind));
  const faces = { boundaryKind: (k: number): number => codes[k] };
  if (cells instanceof Int32Array) return byLabels(mesh, cells, faces);
  const inputs = [mesh, codes.join(''), cells.macroCells, cells.boxes];
  return remembered(memory, 'macro cells', inputs, () => partitionFor(mesh, cells, faces));
}

export interface Needs {
  /** Numbers in a value of the field. */
  readonly components: number;
  basis(partition: Partition, face: MacroFace, pieces: Pieces): FaceBasis | undefined;
  /** All else that the bases depend on. */
  readonly inputs: readonly unknown[];
  /** Gauss points on faces beyond those that polynomials need. */
  readonly extraOrder: number;
}

export interface Layout {
  readonly skeleton: Skeleton;
  readonly patchwork: Patchwork;
  /** For the engine, should the spaces prove inadmissible. */
  readonly advice: string;
  readonly notices: readonly string[];
}

export interface MultiscaleField extends Layout, NodalSolution {
  readonly multiscale: MultiscaleSolution;
}

/** The multipliers of every face. */
export function basesOf(
  partition: Partition,
  { pieces: count = 1, refinement = 0 }: Spaces,
  basis: Needs['basis'],
): (FaceBasis | undefined)[] {
  return partition.faces.map((face) => {
    const micro = face.microFaces.length;
    const finer = partition.mesh.dimension === 2 && refinement > 0 && count > micro;
    const pieces = finer
      ? equalPieces(Math.min(count, micro << refinement))
      : evenPieces(partition, face, count);
    return basis(partition, face, pieces);
  });
}

/** The skeleton and the local spaces. They are built again only if they have changed. */
export function layOut(
  partition: Partition,
  spaces: Spaces,
  needs: Needs,
  memory?: Map<string, unknown>,
): Layout {
  const { degree, pieces, refinement = 0, localDegree = 0 } = spaces;
  const { mesh } = partition;
  const cells = mesh.cellCount * 2 ** (refinement * mesh.dimension);
  if (cells > MAX_LOCAL_CELLS) {
    throw new InputError(
      `the local problems would have ${formatCount(cells)} cells, and the limit is ${formatCount(MAX_LOCAL_CELLS)}. Use less local refinement, or a coarser mesh.`,
    );
  }
  const inputs = [partition, degree, pieces, refinement, localDegree, ...needs.inputs];
  return remembered(memory, 'skeleton', inputs, () => {
    const bases = basesOf(partition, spaces, needs.basis);
    const safe = safeDegrees(partition, bases, refinement);
    const degrees = safe.map((own) => localDegree || Math.max(own, 2));
    const skeleton = buildSkeleton(partition, {
      basis: (_, face) => bases[face],
      order: Math.max(degree, greatest(degrees)) + 1 + needs.extraOrder,
      level: () => refinement,
    });
    // On a lone triangle, k = l + 1 is enough for an even l.
    const isSpared = (macro: number): boolean =>
      degree % 2 === 0 &&
      localDegree > degree &&
      refinement === 0 &&
      partition.cells[macro].members.length === 1 &&
      mesh.cells.shapes[partition.cells[macro].members[0]] === TRIANGLE;
    const remedy = `A local degree of ${greatest(safe)} is safe; so are fewer pieces or finer sub-meshes.`;
    const doubtful = safe.some((own, macro) => own > degrees[macro] && !isSpared(macro));
    return {
      skeleton,
      patchwork: macroCells(skeleton, degrees, needs.components),
      advice: localDegree
        ? `The local degree is ${localDegree} and the face degree ${degree}. ${remedy}`
        : 'Lower the face degree, or use fewer pieces or larger macro cells.',
      notices: doubtful
        ? [`The local degree is too low for these sub-meshes to ensure stability. ${remedy}`]
        : [],
    };
  });
}

export function multiscaleDiagnostics(field: MultiscaleField): Diagnostic[] {
  const { multiscale, patchwork } = field;
  const degrees = patchwork.regions.map(({ space }) => space.degree);
  const gap = largestGap(field) / (largestValue(field) || 1);
  return [
    { id: 'macroCells', label: 'Macro cells', value: degrees.length },
    { id: 'localSolves', label: 'Local problems solved', value: multiscale.solved },
    { id: 'localDegree', label: 'Highest local degree', value: greatest(degrees) },
    { id: 'gap', label: 'Widest gap between macro cells, relative', value: gap },
  ];
}

function greatest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value));
}
