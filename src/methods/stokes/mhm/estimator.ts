// Araya, Rebolledo and Valentin, "On a multiscale a posteriori error estimator for the Stokes and
// Brinkman equations" (2021), equations (4.1) to (4.7).
import { accumulate } from '../../../linalg/sparse.ts';
import { dot, norm } from '../../../linalg/vector.ts';
import { localFace, neighbourCell } from '../../../mesh/faces.ts';
import { SHAPES } from '../../../mesh/shapes.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { forEachPatch, outflowAt } from '../../mhm/engine/traces.ts';
import type { Patch } from '../../mhm/engine/types.ts';
import { FlowReader } from '../flow.ts';
import { ruleOrder } from '../fluid.ts';
import { holdsOf, type MultiscaleFlow } from './multiscale.ts';

export interface Estimate {
  /** η₁ of each piece, face after face: ‖R_F‖ / √H_F, with R_F half the jump, or g - u. */
  readonly pieces: Float64Array;
  readonly pieceStart: Int32Array;
  /** η₁ of each macro face. */
  readonly faces: Float64Array;
  /** η₂ of each macro cell, and each micro cell's share of it. Shares add as squares. */
  readonly cells: Float64Array;
  readonly micro: Float64Array;
  /** η₁, in which an inner face counts once for each of its cells. */
  readonly skeleton: number;
  readonly local: number;
  /** η = η₁ + η₂. */
  readonly total: number;
  /** What the paper's tables print for η₁: the whole jump, on each face once. */
  readonly jumps: number;
}

export function estimateError(solved: MultiscaleFlow): Estimate {
  const { partition, pieces: facePieces } = solved.layout;
  const pieceStart = Int32Array.from([0, ...facePieces.map(({ count }) => count)]);
  accumulate(pieceStart);
  const pieces = new Float64Array(pieceStart[facePieces.length]);
  const micro = insideResiduals(solved);
  addRimResiduals(
    solved,
    micro,
    (face, piece, squared) => (pieces[pieceStart[face] + piece] += squared),
  );
  for (const squares of [pieces, micro])
    squares.forEach((square, k) => (squares[k] = Math.sqrt(square)));

  const faces = Float64Array.from(partition.faces, (_, face) =>
    norm(pieces.subarray(pieceStart[face], pieceStart[face + 1])),
  );
  const cells = Float64Array.from(partition.cells, ({ members }) =>
    norm(Float64Array.from(members, (cell) => micro[cell])),
  );
  const summed = (innerWeight: number): number =>
    Math.sqrt(
      faces.reduce(
        (sum, own, face) => sum + (partition.faces[face].second < 0 ? 1 : innerWeight) * own ** 2,
        0,
      ),
    );
  const [skeleton, local] = [summed(2), norm(cells)];
  return {
    pieces,
    pieceStart,
    faces,
    cells,
    micro,
    skeleton,
    local,
    total: skeleton + local,
    jumps: summed(4),
  };
}

/** η_K = η₂ of each macro cell plus η₁ of its faces. */
export function cellIndicators(
  { layout }: MultiscaleFlow,
  { cells, faces }: Estimate,
): Float64Array {
  return cells.map((own, macro) =>
    layout.partition.cells[macro].faces.reduce((sum, face) => sum + faces[face], own),
  );
}

function faceDiameter({ cells, coordinates: x }: Mesh, cell: number, face: number): number {
  const corners = SHAPES[cells.shapes[cell]].faces[face];
  let longest = 0;
  for (let k = 0; k < corners.length; k++) {
    const from = 3 * cells.nodes[cells.nodeStart[cell] + corners[k]];
    const to = 3 * cells.nodes[cells.nodeStart[cell] + corners[(k + 1) % corners.length]];
    longest = Math.max(
      longest,
      Math.hypot(x[to] - x[from], x[to + 1] - x[from + 1], x[to + 2] - x[from + 2]),
    );
  }
  return longest;
}

/** Reads the flow of `cell` at a point x, y, z. */
function readAt(reader: FlowReader, cell: number, point: Float64Array, local: Float64Array): void {
  reader.moveTo(cell);
  reader.simplex.locate(point, local);
  reader.at(cell, local);
}

/** h² ‖R‖² + ‖div u‖² of each micro cell, with half of h ‖[σ n]‖² for its faces inside the macro cell. */
function insideResiduals({ flow, fluid, layout }: MultiscaleFlow): Float64Array {
  const { mesh } = flow;
  const { macroOf } = layout.partition;
  const d = mesh.dimension;
  const { degree } = flow.pair.velocity;
  const [reader, beyond] = [new FlowReader(flow), new FlowReader(flow)];
  const squares = new Float64Array(mesh.cellCount);
  const local = new Float64Array(3);
  let [cell, next, size] = [0, 0, 0];

  function addPoint(weight: number, q: number): void {
    squares[cell] += weight * reader.divergence ** 2;
    for (let a = 0; a < d; a++)
      squares[cell] += weight * (reader.simplex.diameter * reader.residual(fluid, q, a)) ** 2;
  }
  function addJump(weight: number): void {
    readAt(beyond, next, reader.point, local);
    for (let a = 0; a < d; a++) {
      const jump =
        reader.traction(fluid, reader.normal, a) - beyond.traction(fluid, reader.normal, a);
      squares[cell] += (weight * size * jump ** 2) / 2;
      squares[next] += (weight * size * jump ** 2) / 2;
    }
  }
  for (; cell < mesh.cellCount; cell++) {
    reader.overCell(cell, ruleOrder(degree), addPoint);
    for (let face = 0; face <= d; face++) {
      next = neighbourCell(mesh, mesh.cellFaces[mesh.cellStart[cell] + face], cell);
      if (next < cell || macroOf[next] !== macroOf[cell]) continue;
      size = faceDiameter(mesh, cell, face);
      reader.overFace(cell, face, degree + d - 2, addJump);
    }
  }
  return squares;
}

/** Adds h ‖σ n + λ‖² on the rims of the macro cells, and hands over ‖R_F‖² / H_F patch by patch. */
function addRimResiduals(
  { flow, fluid, layout, solution, given }: MultiscaleFlow,
  squares: Float64Array,
  addJump: (face: number, piece: number, squared: number) => void,
): void {
  const { mesh, cells, faces } = layout.partition;
  const holds = holdsOf(layout);
  const [reader, beyond] = [new FlowReader(flow), new FlowReader(flow)];
  const local = new Float64Array(3);
  const normal = new Float64Array(mesh.dimension);
  const d = mesh.dimension;

  cells.forEach(({ members, faces: sides }, macro) => {
    const { traces, sub } = solution.skeleton.local(macro);
    const coefficients = solution.coefficients(macro);
    let index = 0;
    forEachPatch(traces, (patch: Patch) => {
      const [cell, face, data] = [members[patch.cell], sides[patch.side], given[macro][index++]];
      const hold = holds[face];
      const next = neighbourCell(mesh, sub.rimFaces[patch.rim], cell);
      const size = faceDiameter(mesh, cell, localFace(mesh, cell, sub.rimFaces[patch.rim]));
      for (let a = 0; a < d; a++) normal[a] = patch.normal[mesh.axes[a]];
      let jumps = 0;
      patch.weights.forEach((weight, q) => {
        reader.at(cell, patch.locals.subarray(3 * q));
        if (next > cell) readAt(beyond, next, patch.positions.subarray(3 * q), local);
        if (hold === 'slip') jumps += weight * dot(reader.velocity, normal) ** 2;
        for (let a = 0; a < d; a++) {
          const wanted = data?.[d * q + a] ?? 0;
          const pull = hold === 'traction' ? wanted : -outflowAt(patch, coefficients, q, a);
          squares[cell] += weight * size * (reader.traction(fluid, normal, a) - pull) ** 2;
          if (hold === 'velocity') jumps += weight * (wanted - reader.velocity[a]) ** 2;
          if (next > cell) jumps += (weight * (reader.velocity[a] - beyond.velocity[a]) ** 2) / 4;
        }
      });
      addJump(face, patch.piece, jumps / faces[face].diameter);
    });
  });
}
