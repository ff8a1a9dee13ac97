import { faceNodes, firstCell, localFace, sideOf, sideOutflow } from '../../mesh/faces.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { invertMap, pullInside } from '../../mesh/reference-cell.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { byAxis, cross, dot, minus, pointAt, unit } from '../../mesh/vectors.ts';
import type { FractureLayer } from '../../problem/fractures.ts';
import type { Ending, Flow } from '../types.ts';
import { CellPath, timeToCover } from './cell-path.ts';
import { crossFace, projectOnFace } from './crossing.ts';

/** Told of each vertex: reference coordinates in the cell that `map` is on, and the time so far. */
export type Recorder = (local: Float64Array, elapsed: number, map?: CellMap) => void;

/** A junction that keeps less than this share of what enters it is closed but for rounding. */
const LEAK = 1e-6;

/**
 * Carries a particle through fractures that lie in faces of the rock. Besides its place along the
 * fracture it has a depth, from 0 at the wall of the face's first cell to 1 at the other, and the
 * velocity across is linear in that. Paths therefore never cross, and keep their share of the flow.
 */
export class Passage {
  /** The fracture's cell in each face of the rock, or -1. */
  readonly behind: Int32Array;
  /** After `follow`: how the particle ended, unless it is back in `rockCell`. */
  ending: Ending | undefined;
  rockCell = 0;
  /** The fracture's face that it left the domain by, or -1. */
  endFace = -1;

  private readonly rock: Mesh;
  private readonly rockFlux: Float64Array;
  private readonly rockMap: CellMap;
  private readonly layer: FractureLayer;
  private readonly flux: Float64Array;
  private readonly path: CellPath;
  private readonly local = new Float64Array(3);
  private readonly point = new Float64Array(3);
  private readonly nodes = new Int32Array(4);
  private cell = 0;
  private depth = 0;

  static of({ problem, fields }: Flow): Passage | undefined {
    const [layer, flux] = [problem.fractures?.layers[0], fields.layers?.[0]?.flux];
    if (!flux || !layer?.contact.faces.some((face) => face >= 0)) return undefined;
    return new Passage(problem.mesh, fields.flux, layer, flux);
  }

  private constructor(
    rock: Mesh,
    rockFlux: Float64Array,
    layer: FractureLayer,
    flux: Float64Array,
  ) {
    this.rock = rock;
    this.rockFlux = rockFlux;
    this.rockMap = new CellMap(rock);
    this.layer = layer;
    this.flux = flux;
    this.path = new CellPath(layer.mesh, flux);
    this.behind = new Int32Array(rock.faceCount).fill(-1);
    layer.contact.faces.forEach((face, cell) => face >= 0 && (this.behind[face] = cell));
  }

  /** On the particle's cell. */
  get map(): CellMap {
    return this.path.map;
  }

  /** Puts the particle in a cell of the fractures. */
  place(cell: number, local: ArrayLike<number>, depth: number): void {
    this.cell = cell;
    this.depth = depth;
    this.local.set(local);
    this.path.map.moveTo(cell);
    const face = this.layer.contact.faces[cell];
    this.rockCell = face < 0 ? 0 : firstCell(this.rock, face);
  }

  /** Takes it in from the point `local` of a cell of the rock, which is on `face`. */
  enter(rockCell: number, face: number, local: Float64Array): void {
    this.place(this.behind[face], local, firstCell(this.rock, face) === rockCell ? 0 : 1);
    this.rockMap.moveTo(rockCell);
    this.carry(this.rockMap, this.path.map, this.local);
  }

  /** Runs until it leaves the fractures, and returns the time then. Writes its place in the rock. */
  follow(sign: number, elapsed: number, rockLocal: Float64Array, record?: Recorder): number {
    const { rock, layer, path, local } = this;
    const { mesh } = layer;
    this.ending = undefined;
    this.endFace = -1;
    for (let steps = 0; !this.ending; steps++) {
      const { cell, depth } = this;
      path.begin(cell, local, sign);
      const face = layer.contact.faces[cell];
      const scale = sign / SHAPES[path.map.shape].volume;
      const near = face < 0 ? 0 : scale * this.wallOutflow(face, 0);
      const far = face < 0 ? 0 : -scale * this.wallOutflow(face, 1);
      const toNear = near < 0 ? timeToCover(depth, -near, far - near) : Infinity;
      const toFar = far > 0 ? timeToCover(1 - depth, far, far - near) : Infinity;
      const tau = Math.min(path.exitAt, toNear, toFar);
      if (tau === Infinity || steps > 4 * mesh.cellCount) {
        const drain =
          sign * layer.sources[cell] < 0 ? (sign > 0 ? 'sink' : 'source') : 'stagnation';
        this.ending = tau === Infinity ? drain : 'loop';
        break;
      }
      elapsed += layer.porosity[cell] * layer.apertures[cell] * path.duration(0, tau);
      path.place(tau, local);
      record?.(local, elapsed, path.map);
      if (face >= 0) this.rockCell = rock.faceCells[rock.faceStart[face] + Number(tau === toFar)];
      if (tau === toNear || tau === toFar) {
        rockLocal.set(local);
        this.rockMap.moveTo(this.rockCell);
        this.carry(path.map, this.rockMap, rockLocal);
        projectOnFace(this.rockMap.shape, localFace(rock, this.rockCell, face), rockLocal);
        break;
      }
      const [speed, z] = [near + (far - near) * depth, (far - near) * tau];
      const move = speed === 0 ? 0 : speed * tau * (z === 0 ? 1 : Math.expm1(z) / z);
      this.depth = Math.min(Math.max(depth + move, 0), 1);
      this.turn(mesh.cellFaces[mesh.cellStart[cell] + path.exitFace], sign);
    }
    return elapsed;
  }

  private wallOutflow(face: number, wall: number): number {
    const { rock } = this;
    return sideOutflow(
      rock,
      this.rockFlux,
      sideOf(rock, rock.faceCells[rock.faceStart[face] + wall], face),
    );
  }

  private carry(from: CellMap, to: CellMap, local: Float64Array): void {
    from.position(local[0], local[1], local[2], this.point);
    invertMap(to, this.point, local);
    pullInside(to.shape, local);
  }

  /** Going round a junction, the stream function rises and falls: the path keeps its level. */
  private turn(face: number, sign: number): void {
    const { mesh } = this.layer;
    const branches = this.branchesRound(face, sign);
    const from = branches.findIndex(({ cell }) => cell === this.cell);
    const { inflow, isForward } = branches[from];
    let level = inflow * (isForward ? 1 - this.depth : this.depth);
    const onward = [...branches.slice(from + 1), ...branches.slice(0, from)];
    let next = onward.find((branch) => {
      if (branch.inflow < 0 && level <= -branch.inflow) return true;
      level += branch.inflow;
      return false;
    });
    const kept = branches.reduce((sum, branch) => sum + branch.inflow, 0);
    if (!next && kept <= LEAK * inflow) next = onward.findLast((branch) => branch.inflow < 0);
    if (!next) {
      const isEnd = mesh.boundaryFaces.includes(face);
      this.ending = isEnd ? 'boundary' : sign > 0 ? 'sink' : 'source';
      if (isEnd) this.endFace = face;
      return;
    }
    const share = Math.min(Math.max(level / -next.inflow, 0), 1);
    crossFace(mesh, this.cell, this.path.exitFace, next.cell, this.local);
    this.cell = next.cell;
    this.depth = next.isForward ? share : 1 - share;
  }

  /** Anticlockwise, each with its flow into the face and whether its depth runs anticlockwise too. */
  private branchesRound(
    face: number,
    sign: number,
  ): { cell: number; inflow: number; isForward: boolean }[] {
    const { rock, point, nodes } = this;
    const { mesh, contact } = this.layer;
    const axis =
      faceNodes(mesh, face, nodes) === 1
        ? byAxis((i) => Number(i === 3 - rock.axes[0] - rock.axes[1]))
        : unit(minus(pointAt(mesh.coordinates, nodes[1]), pointAt(mesh.coordinates, nodes[0])));
    faceCentre(mesh, face, point);
    const centre = pointAt(point);
    const cells = mesh.faceCells.subarray(mesh.faceStart[face], mesh.faceStart[face + 1]);
    const round = Array.from(cells, (cell) =>
      cross(axis, minus(pointAt(mesh.cellCentroids, cell), centre)),
    );
    return Array.from(cells, (cell, k) => {
      if (contact.faces[cell] >= 0) faceNormal(rock, contact.faces[cell], point);
      return {
        cell,
        inflow: sign * sideOutflow(mesh, this.flux, sideOf(mesh, cell, face)),
        isForward: dot(pointAt(point), round[k]) > 0,
        angle: Math.atan2(dot(axis, cross(round[0], round[k])), dot(round[0], round[k])),
      };
    }).sort((a, b) => a.angle - b.angle);
  }
}
