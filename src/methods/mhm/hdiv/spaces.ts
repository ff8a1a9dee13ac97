import { InputError } from '../../../core/errors.ts';
import type { OptionValues } from '../../../core/options.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { FLUX } from '../../../problem/types.ts';
import type { ElementSpec } from '../darcy/element.ts';
import { polynomialBasis } from '../engine/bases.ts';
import { finestPieces } from '../engine/pieces.ts';
import { buildSkeleton } from '../engine/skeleton.ts';
import type { FaceBasis, MacroFace, Partition, Pieces, Skeleton } from '../engine/types.ts';

/** A solid element of the next degree has hundreds of functions. */
const MAX_SOLID_DEGREE = 2;

/** For the engine, should it find a flux on the skeleton that no micro face can carry. */
export const ADVICE = 'Use a lower face degree, or macro cells with flat faces.';

export type MixedSpec = Extract<ElementSpec, { kind: 'mixed' }>;

export interface HdivSpaces {
  readonly element: MixedSpec;
  /** Of the flux on a piece. */
  readonly degree: number;
  /** Whether the flux on the domain's boundary is all that the micro cells can carry. */
  readonly fineBoundary: boolean;
}

export function hdivSpaces(mesh: Mesh, options: OptionValues): HdivSpaces {
  const [degree, interior] = [Number(options.degree), Number(options.interiorDegree)];
  if (interior < degree) {
    throw new InputError(
      `the interior degree ${interior} is below the face degree ${degree}. A flux of degree ` +
        `${degree} on a face must be the normal trace of a velocity inside, or part of it meets no ` +
        `resistance and is undetermined. Raise the interior degree to ${degree}, or lower the face degree.`,
    );
  }
  if (mesh.dimension === 3 && interior > MAX_SOLID_DEGREE) {
    throw new InputError(
      `in three dimensions the interior degree is at most ${MAX_SOLID_DEGREE}, not ${interior}.`,
    );
  }
  const traceDegree = options.enrich === 'all' ? interior : degree;
  return {
    element: { kind: 'mixed', degree: interior, traceDegree },
    degree,
    fineBoundary: options.boundaryFaces === 'fine',
  };
}

/** Whether a face has pieces to choose: its flux is not given, nor as fine as can be already. */
export function isDivisible({ fineBoundary }: HdivSpaces, { kind, second }: MacroFace): boolean {
  return second >= 0 || (kind !== FLUX && !fineBoundary);
}

/** Q_k on the pieces of a face of quadrilaterals, and P_k on any other. */
export function hdivSkeleton(
  partition: Partition,
  spaces: HdivSpaces,
  pieces: (face: MacroFace, index: number) => Pieces,
  level = 0,
): Skeleton {
  const { traceDegree } = spaces.element;
  function basis(face: MacroFace, index: number): FaceBasis | undefined {
    if (face.kind === FLUX) return undefined;
    return isDivisible(spaces, face)
      ? polynomialBasis(partition, face, pieces(face, index), {
          degree: spaces.degree,
          tensor: true,
        })
      : polynomialBasis(partition, face, finestPieces(face), { degree: traceDegree, tensor: true });
  }
  return buildSkeleton(partition, { basis, order: traceDegree + 2, level: () => level });
}
