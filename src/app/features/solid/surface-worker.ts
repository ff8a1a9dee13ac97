import { expose, transfer } from 'comlink';
import { type Cut, Extractor, type Skeleton } from '../../../view/solid/extractor.ts';
import type { Surface } from '../../../view/solid/surface.ts';

/** Extracts faces on a thread of its own, since the solver's may be busy for seconds on end. */
class SurfaceWorker {
  private readonly extractor: Extractor;

  constructor(skeleton: Skeleton) {
    this.extractor = new Extractor(skeleton);
  }

  setValues(values: Float64Array): void {
    this.extractor.values = values;
  }

  extract(cut: Cut): Surface {
    const surface = this.extractor.extract(cut);
    const { positions, cells, triangles, edges } = surface;
    return transfer(surface, [positions.buffer, cells.buffer, triangles.buffer, edges.buffer]);
  }
}

export type SurfaceWorkerClass = typeof SurfaceWorker;

expose(SurfaceWorker);
