// The two algorithms of Araya, Rebolledo and Valentin (2021), section 5.
import { faceArea, faceCentre } from '../../../mesh/geometry.ts';
import { extent } from '../../../linalg/vector.ts';
import { bisectCells } from '../../../mesh/refine/local.ts';
import { parentFaces } from '../../../mesh/refine/parents.ts';
import { allIndices } from '../../../mesh/subset.ts';
import { markLargest } from '../../mhm/adaptivity.ts';
import { finestPieces, piecesByLabel } from '../../mhm/engine/pieces.ts';
import type { MultiscaleContext } from '../../mhm/engine/types.ts';
import { refined, subdivide, type Subdivision } from '../subdivision.ts';
import { cellIndicators, type Estimate, estimateError } from './estimator.ts';
import { type Layout, partitionOf, pieceLabels, pieceMembers, type Spaces } from './layout.ts';
import { multiscaleFlow, type MultiscaleFlow } from './multiscale.ts';

/** Within a sub-mesh, the cells whose η₂ reaches this share of the largest are bisected. */
const SUB_MESH_THRESHOLD = 0.5;

export interface Adaptivity {
  readonly by: 'cells' | 'faces';
  readonly threshold: number;
}

export interface Step {
  readonly solved: MultiscaleFlow;
  readonly estimate: Estimate;
}

/** Every simplex is a macro cell. */
export function cellLayout(subdivision: Subdivision, spaces: Spaces): Layout {
  const partition = partitionOf(
    subdivision,
    allIndices(subdivision.problem.mesh.cellCount),
    spaces,
  );
  return { subdivision, partition, pieces: partition.faces.map(finestPieces) };
}

/** Solves, estimates and refines for as long as it is asked, or until nothing is marked. */
export async function* adaptiveSteps(
  start: Layout,
  spaces: Spaces,
  { by, threshold }: Adaptivity,
  context: MultiscaleContext,
): AsyncGenerator<Step> {
  // The memory spares the macro cells that a step leaves alone.
  const remembering = { ...context, memory: context.memory ?? new Map<string, unknown>() };
  for (let layout: Layout | undefined = start; layout;) {
    const solved: MultiscaleFlow = await multiscaleFlow(layout, spaces, remembering);
    const step = { solved, estimate: estimateError(solved) };
    yield step;
    layout = (by === 'cells' ? refineCells : refineFaces)(step, threshold);
  }
}

function refineCells({ solved, estimate }: Step, threshold: number): Layout | undefined {
  const marked = markLargest(cellIndicators(solved, estimate), threshold);
  if (marked.length === 0) return undefined;
  const refinement = refined(solved.flow.mesh, (source) => bisectCells(source, marked));
  return cellLayout(subdivide(solved.layout.subdivision, refinement), solved.spaces);
}

/**
 * On each marked face the worst piece is split. Where the local error is the larger part, the
 * sub-meshes beside the face are refined as well, at their own worst cells.
 */
function refineFaces({ solved, estimate }: Step, threshold: number): Layout | undefined {
  const { faces, cells } = solved.layout.partition;
  const beside = (face: number): number[] =>
    [faces[face].first, faces[face].second].filter((macro) => macro >= 0);
  const local = estimate.faces.map((_, face) =>
    beside(face).reduce((sum, macro) => sum + estimate.cells[macro], 0),
  );
  const marked = markLargest(
    estimate.faces.map((own, face) => own + local[face]),
    threshold,
  );
  if (marked.length === 0) return undefined;

  const coarse = new Set(
    marked.filter((face) => estimate.faces[face] < local[face]).flatMap(beside),
  );
  const worstCells = [...coarse].flatMap((macro) => {
    const { members } = cells[macro];
    return markLargest(
      Float64Array.from(members, (cell) => estimate.micro[cell]),
      SUB_MESH_THRESHOLD,
    ).map((k) => members[k]);
  });
  const worstPieces = new Map<number, number>();
  for (const face of marked) {
    const own = estimate.pieces.subarray(estimate.pieceStart[face], estimate.pieceStart[face + 1]);
    if (solved.solution.skeleton.bases[face]) worstPieces.set(face, own.indexOf(extent(own).max));
  }
  return splitPieces(
    bisected({ layout: solved.layout, waiting: worstPieces }, worstCells, solved.spaces),
    solved.spaces,
  );
}

/** A layout, and the piece of some of its faces that is still to be split. */
interface Splitting {
  readonly layout: Layout;
  readonly waiting: ReadonlyMap<number, number>;
}

/** The sub-meshes are refined until both halves of each piece have the micro faces that they need. */
function splitPieces({ layout, waiting }: Splitting, spaces: Spaces): Layout {
  const { mesh, faces } = layout.partition;
  const { degree: k, traceDegree: l } = spaces;
  const pieces = [...layout.pieces];
  const still = new Map<number, number>();
  const crowded: number[] = [];
  for (const [face, piece] of waiting) {
    const members = pieceMembers(layout, face)[piece];
    const far = farHalf(layout, face, members);
    // A bent piece has twice the multipliers in the plane, and three times as many in space.
    const wanted = (l + 1) * (faces[face].flat ? 1 : mesh.dimension) + mesh.dimension - 1;
    if (Math.min(far.length, members.length - far.length) * k >= wanted) {
      const labels = pieceLabels(layout, face);
      for (const micro of far) labels[micro] = pieces[face].count;
      pieces[face] = piecesByLabel(faces[face], labels);
      continue;
    }
    still.set(face, piece);
    const sparse =
      far.length * 2 < members.length && far.length > 0
        ? far
        : members.filter((k) => !far.includes(k));
    for (const micro of sparse)
      crowded.push(mesh.faceCells[mesh.faceStart[faces[face].microFaces[micro]]]);
  }
  const next = { layout: { ...layout, pieces }, waiting: still };
  return still.size === 0 ? next.layout : splitPieces(bisected(next, crowded, spaces), spaces);
}

/** Those of a piece's micro faces that lie beyond the middle of its length, or of its area. */
function farHalf(
  { partition: { mesh, faces } }: Layout,
  face: number,
  members: readonly number[],
): number[] {
  const { microFaces } = faces[face];
  const ordered = [...members];
  if (mesh.dimension === 3) {
    const centres = new Map(members.map((k) => [k, new Float64Array(3)]));
    centres.forEach((centre, k) => faceCentre(mesh, microFaces[k], centre));
    const along = (k: number, axis: number): number => centres.get(k)?.[axis] ?? 0;
    const spreads = [0, 1, 2]
      .map((axis) => extent(members.map((k) => along(k, axis))))
      .map(({ min, max }) => max - min);
    const axis = spreads.indexOf(Math.max(...spreads));
    ordered.sort((a, b) => along(a, axis) - along(b, axis));
  }
  const areas = ordered.map((k) => faceArea(mesh, microFaces[k]));
  const half = (areas.reduce((sum, area) => sum + area) / 2) * (1 + 1e-9);
  let passed = 0;
  return ordered.filter((_, k) => (passed += areas[k]) - areas[k] / 2 > half);
}

/** The same macro cells and pieces, on micro cells of which some are bisected. */
function bisected(before: Splitting, cells: readonly number[], spaces: Spaces): Splitting {
  if (cells.length === 0) return before;
  const old = before.layout.partition;
  const refinement = refined(old.mesh, (source) => bisectCells(source, cells));
  const subdivision = subdivide(before.layout.subdivision, refinement);
  const partition = partitionOf(
    subdivision,
    refinement.parents.map((parent) => old.macroOf[parent]),
    spaces,
  );
  const [faceOf, pieceOf] = [0, 1].map(() => new Int32Array(old.mesh.faceCount));
  old.faces.forEach(({ microFaces }, face) =>
    pieceLabels(before.layout, face).forEach((piece, k) => {
      faceOf[microFaces[k]] = face;
      pieceOf[microFaces[k]] = piece;
    }),
  );
  const waiting = new Map<number, number>();
  const pieces = partition.faces.map((face, index) => {
    const parents = parentFaces(old.mesh, refinement, face.microFaces);
    const piece = before.waiting.get(faceOf[parents[0]]);
    if (piece !== undefined) waiting.set(index, piece);
    return piecesByLabel(
      face,
      parents.map((parent) => pieceOf[parent]),
    );
  });
  return { layout: { subdivision, partition, pieces }, waiting };
}
