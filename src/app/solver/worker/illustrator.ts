import { CancelledError, messageOf } from '../../../core/errors.ts';
import { boundaryFlows, totalFlows } from '../../../problem/balance.ts';
import { traceArrows } from '../../../view/arrows.ts';
import { type Field, toDisplayField } from '../../../view/fields.ts';
import { nodePressures, velocitySampler } from '../../../view/flow-fields.ts';
import { isPlane } from '../../../view/plane-geometry.ts';
import type { Drawing, QueryContext, SolverEvent, Wishes } from '../protocol.ts';
import { loadQuery, type Query } from './queries.ts';

export type Emit = (event: SolverEvent, buffers?: ArrayBufferLike[]) => void;

type Draft = { -readonly [Part in keyof Drawing]: Drawing[Part] };

/** Turns the newest problem and fields into what is on show, and sends each part once. */
export class Illustrator {
  private readonly emit: Emit;
  private wishes: Wishes = {};
  private context: QueryContext | undefined;
  /** Of the wished field, once it has loaded. */
  private query: Query | undefined;
  /** For each part, the data and the wish that it was last made from. */
  private readonly sent = new Map<keyof Drawing, { data: object; wish: string }>();

  constructor(emit: Emit) {
    this.emit = emit;
  }

  async wish(wishes: Wishes): Promise<void> {
    this.wishes = wishes;
    this.query = undefined;
    const query = wishes.field && (await loadQuery(wishes.field.query));
    if (wishes !== this.wishes) return;
    this.query = query;
    this.refresh();
  }

  /** Sends at once all that it can, since a solve may not yield again for some time. */
  show(context: QueryContext): void {
    this.context = context;
    this.refresh();
  }

  private refresh(): void {
    const { context, wishes } = this;
    if (!context) return;
    this.drawField(context).catch((error: unknown) => {
      if (error instanceof CancelledError) this.sent.delete('field');
      else this.emit({ type: 'undrawable', message: messageOf(error) });
    });
    if (context.physics) return this.drawPhysics(context);
    const { problem, fields, pressureRange: range } = context;
    if (!fields) return;
    const { mesh } = problem;
    const drawing: Draft = {};
    if (this.claim('totals', fields, true)) {
      drawing.totals = {
        ...totalFlows(problem, fields),
        flow: boundaryFlows(problem, fields.flux, fields.layers),
      };
    }
    if (isPlane(mesh) && wishes.contours && this.claim('contours', fields, [range])) {
      drawing.contours = toDisplayField({
        ...nodePressures(problem, fields),
        ...(range && { range }),
      });
    }
    if (isPlane(mesh) && wishes.arrows && this.claim('arrows', fields, wishes.arrows)) {
      drawing.arrows = traceArrows(
        wishes.arrows,
        velocitySampler(mesh, fields.flux, fields.interior),
      );
    }
    if (Object.keys(drawing).length === 0) return;
    this.emit({ type: 'drawn', drawing }, drawing.contours && [drawing.contours.positions.buffer]);
  }

  private drawPhysics({ physics, problem }: QueryContext): void {
    const pictures = physics?.pictures;
    if (!pictures) return;
    const { field, contours, arrows } = this.wishes;
    const plane = isPlane(problem.mesh);
    const drawing: Draft = {};
    if (this.claim('deformation', pictures, true)) drawing.deformation = pictures.deformation();
    if (plane && contours && this.claim('contours', pictures, field?.id)) {
      const levels = pictures.contours(field?.id);
      drawing.contours = levels && toDisplayField(levels);
    }
    if (plane && arrows && this.claim('arrows', pictures, arrows)) {
      drawing.arrows = pictures.arrows(arrows);
    }
    if (Object.keys(drawing).length > 0) this.emit({ type: 'drawn', drawing });
  }

  private async drawField(context: QueryContext): Promise<void> {
    const wish = this.wishes.field;
    const { physics } = context;
    // A wish for one physics may outlive it by a moment.
    if (!physics && wish?.query.startsWith('physics/')) return;
    const needed = physics && { ...physics, fields: context.fields };
    const data = wish && (needed ?? context)[wish.needs];
    if (!data || !this.query || !this.claim('field', data, [wish, context.pressureRange])) return;
    const claim = this.sent.get('field');
    const result = this.query(context, wish.argument);
    const values = (result instanceof Promise ? await result : result) as Field;
    if (claim !== this.sent.get('field') || context.problem !== this.context?.problem) return;
    const field = { ...toDisplayField(values), id: wish.id };
    this.emit({ type: 'drawn', drawing: { field } }, [field.positions.buffer]);
  }

  /** Whether the part is out of date. If so, the caller is to send it. */
  private claim(part: keyof Drawing, data: object, wished: unknown): boolean {
    const wish = JSON.stringify(wished);
    const last = this.sent.get(part);
    if (last?.data === data && last.wish === wish) return false;
    this.sent.set(part, { data, wish });
    return true;
  }
}
