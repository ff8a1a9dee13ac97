import { localFace, neighbourCell } from '../../mesh/faces.ts';
import { REFERENCE_CENTROIDS } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';
import { cellSupply, cellWells, sealedFlux } from '../supply.ts';
import type { Ending, Flow, Seed, Streamline } from '../types.ts';
import { CellPath } from './cell-path.ts';
import { crossFace, crossGap } from './crossing.ts';
import { Passage, type Recorder } from './passage.ts';
import { Turnings } from './turnings.ts';

export type Direction = 'forward' | 'backward';

/** After this many crossings on the spot, a particle is moved off the node or edge it is on. */
const MAX_IDLE_CROSSINGS = 32;
/** The size of that move, as a share of the way to the cell's centre. */
const NUDGE = 1e-9;
/** A particle that comes back to one cell this often is in an eddy. */
const MAX_RETURNS = 64;
/** Vertices of a drawn line for each unit of a path's bending, and at most in one cell. */
const VERTICES_PER_BEND = 5;
const MAX_CELL_VERTICES = 16;

/** Follows one particle at a time from cell to cell. Its velocity is the RT0 field over porosity. */
export class Tracer {
  cell = 0;
  /** Since the seed; positive in either direction. */
  elapsed = 0;
  /** Set once the particle can go no further. */
  ending: Ending | undefined;
  /** The boundary face that it left by, or -1. */
  endFace = -1;
  /** The face of the fractures that it left by, or -1. */
  fractureEnd = -1;

  private readonly mesh: Mesh;
  private readonly porosity: Float64Array | undefined;
  private readonly supply: Float64Array;
  private readonly wells: Int32Array;
  private readonly path: CellPath;
  private readonly turnings: Turnings;
  private readonly passage: Passage | undefined;
  /** Whether the particle is with `passage`. */
  private inFracture = false;
  private readonly local = new Float64Array(3);
  private readonly point = new Float64Array(3);
  private sign = 1;
  /** The logarithm of the factor by which sinks may still thin the particle's stream tube. */
  private reserve = Infinity;
  private crossings = 0;
  private idleCrossings = 0;
  /** Brent's cycle detection: a cell that is renewed at each power of two, and returns to it. */
  private marker = -1;
  private returns = 0;

  constructor(flow: Flow) {
    this.mesh = flow.problem.mesh;
    this.porosity = flow.porosity;
    this.supply = cellSupply(flow);
    this.wells = cellWells(flow);
    this.path = new CellPath(this.mesh, sealedFlux(flow));
    this.turnings = new Turnings(this.mesh, flow.fields.flux);
    this.passage = Passage.of(flow);
  }

  /** The whole line through a seed in one direction. */
  trace(seed: Seed, direction: Direction = 'forward'): Streamline {
    const points: number[] = [];
    const times: number[] = [];
    const { point, path } = this;
    const record: Recorder = (local, elapsed, map = path.map) => {
      map.position(local[0], local[1], local[2], point);
      points.push(point[0], point[1], point[2]);
      times.push(elapsed === 0 ? 0 : this.sign * elapsed);
    };
    this.start(seed, direction);
    path.map.moveTo(this.cell);
    record(this.local, 0, this.inFracture ? this.passage?.map : path.map);
    while (!this.ending) this.step(record);
    return {
      points: Float64Array.from(points),
      times: Float64Array.from(times),
      ending: this.ending,
      endCell: this.cell,
      endFace: this.endFace,
      flow: seed.flow ?? 0,
    };
  }

  start(seed: Seed, direction: Direction): void {
    const { cell, local, remnant } = seed;
    this.cell = cell;
    for (let i = 0; i < 3; i++) this.local[i] = local[i];
    this.sign = direction === 'forward' ? 1 : -1;
    this.reserve = remnant ? -Math.log(remnant) : Infinity;
    this.elapsed = this.crossings = this.idleCrossings = this.returns = 0;
    this.endFace = this.fractureEnd = this.marker = -1;
    this.ending = undefined;
    this.turnings.restart(seed);
    this.inFracture = seed.depth !== undefined;
    if (seed.depth === undefined || !this.passage) return;
    this.passage.place(cell, local, seed.depth);
    this.cell = this.passage.rockCell;
  }

  /** Takes the particle through its cell and into the next, or sets `ending`. */
  step(record?: Recorder): void {
    if (this.inFracture && this.passage) return this.pass(this.passage, record);
    const { path, cell } = this;
    path.begin(cell, this.local, this.sign);
    const drained = this.sign * this.supply[cell] < 0;
    const drain = this.sign > 0 ? 'sink' : 'source';
    const caught = drained && this.wells[cell] >= 0 && this.reserve === Infinity;
    if (path.exitFace < 0 || caught) {
      this.ending = drained ? drain : 'stagnation';
      return;
    }
    const thinning = drained ? Math.max(0, -path.divergence()) : 0;
    if (thinning * path.exitAt > this.reserve) {
      this.advance(this.reserve / thinning, record);
      this.ending = drain;
      return;
    }
    this.reserve -= thinning * path.exitAt;
    if (path.exitAt > 0) this.advance(path.exitAt, record);
    this.cross();
  }

  private pass(passage: Passage, record?: Recorder): void {
    this.elapsed = passage.follow(this.sign, this.elapsed, this.local, record);
    this.inFracture = false;
    this.ending = passage.ending;
    this.fractureEnd = passage.endFace;
    this.arrive(passage.rockCell);
  }

  private advance(tau: number, record?: Recorder): void {
    const { path, local } = this;
    const porosity = this.porosity ? this.porosity[this.cell] : 1;
    const pieces = record
      ? Math.min(MAX_CELL_VERTICES, 1 + Math.floor(VERTICES_PER_BEND * path.bending(tau)))
      : 1;
    for (let k = 1; k <= pieces; k++) {
      const end = tau * (k / pieces);
      this.elapsed += porosity * path.duration(tau * ((k - 1) / pieces), end);
      path.place(end, local);
      record?.(local, this.elapsed);
    }
  }

  private cross(): void {
    const { mesh, path, cell, local } = this;
    const face = mesh.cellFaces[mesh.cellStart[cell] + path.exitFace];
    if (this.passage && this.passage.behind[face] >= 0) {
      this.inFracture = true;
      return this.passage.enter(cell, face, local);
    }
    const branches = this.turnings.branches(face);
    const next = branches ? this.turnings.choose(face, this.sign) : neighbourCell(mesh, face, cell);
    if (next < 0) {
      this.ending = branches ? 'stagnation' : 'boundary';
      if (!branches) this.endFace = face;
      return;
    }
    if (mesh.joins || mesh.seams) {
      const entrance = localFace(mesh, next, branches ? this.turnings.entrance : face);
      crossGap(mesh, cell, path.exitFace, next, entrance, local);
    } else {
      crossFace(mesh, cell, path.exitFace, next, local);
    }
    this.arrive(next);
  }

  private arrive(next: number): void {
    const { mesh, path, local } = this;
    this.cell = next;
    this.idleCrossings = path.exitAt > 0 ? 0 : this.idleCrossings + 1;
    if (this.idleCrossings > MAX_IDLE_CROSSINGS) {
      const centre = REFERENCE_CENTROIDS[mesh.cells.shapes[next]];
      for (let i = 0; i < 3; i++) local[i] += NUDGE * (centre[i] - local[i]);
    }
    if (next === this.marker && ++this.returns > MAX_RETURNS) this.ending ??= 'loop';
    if ((this.crossings & ++this.crossings) === 0) {
      this.marker = next;
      this.returns = 0;
    }
  }
}
