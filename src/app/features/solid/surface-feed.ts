import { type Remote, transfer, wrap } from 'comlink';
import type { Mesh } from '../../../mesh/types.ts';
import { type Cut, skeletonOf } from '../../../view/solid/extractor.ts';
import type { Surface } from '../../../view/solid/surface.ts';
import { type Model, notifyError } from '../../api.ts';
import { queries } from './state.ts';
import type { SurfaceWorkerClass } from './surface-worker.ts';

const FAILURE = 'The solid cannot be drawn';

/** Keeps the visible faces of one mesh up to date. Of the cuts that wait, only the newest is made. */
export class SurfaceFeed {
  readonly mesh: Mesh;
  /** The newest that is ready, with the cut that made it. */
  shown: { surface: Surface; cut: Cut } | undefined;
  private readonly thread = new Worker(new URL('./surface-worker.ts', import.meta.url), {
    type: 'module',
  });
  private readonly remote: Promise<Remote<InstanceType<SurfaceWorkerClass>>>;
  private readonly onChange: () => void;
  private wanted: { cut: Cut; key: string; rock?: Model } | undefined;
  /** The model whose K the worker has. */
  private rock: Model | undefined;
  private busy = false;

  constructor(mesh: Mesh, onChange: () => void) {
    this.mesh = mesh;
    this.onChange = onChange;
    this.thread.onerror = () =>
      notifyError(new Error('Its worker did not start. Reload the page.'), FAILURE);
    this.remote = new (wrap<SurfaceWorkerClass>(this.thread))(skeletonOf(mesh));
  }

  request(cut: Cut, model: Model): void {
    const wanted = { cut, key: JSON.stringify(cut), rock: cut.threshold && model };
    if (wanted.key === this.wanted?.key && wanted.rock === this.wanted.rock) return;
    this.wanted = wanted;
    if (this.busy) return;
    this.busy = true;
    this.catchUp()
      .catch((error: unknown) => notifyError(error, FAILURE))
      .finally(() => (this.busy = false));
  }

  dispose(): void {
    this.thread.terminate();
  }

  private async catchUp(): Promise<void> {
    const remote = await this.remote;
    for (let made; this.wanted && made !== this.wanted;) {
      const { cut, rock } = (made = this.wanted);
      if (rock && rock !== this.rock) {
        const values = await queries.permeabilities();
        await remote.setValues(transfer(values, [values.buffer]));
        this.rock = rock;
      }
      this.shown = { surface: await remote.extract(cut), cut };
      this.onChange();
    }
  }
}
