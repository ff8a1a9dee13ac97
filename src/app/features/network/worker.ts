import { CancelledError } from '../../../core/errors.ts';
import type { FlowFields } from '../../../problem/types.ts';
import type { Field } from '../../../view/fields.ts';
import type * as Sheets from '../../../view/solid/sheets.ts';
import type { Surface } from '../../../view/solid/surface.ts';
import type { QueryContext } from '../../api.ts';

/** An edit may have overtaken the question. */
function fieldsOf({ fields }: QueryContext): FlowFields {
  if (fields) return fields;
  throw new CancelledError();
}

const sheets = (): Promise<typeof Sheets> => import('../../../view/solid/sheets.ts');

export async function throughFlow(context: QueryContext): Promise<Field> {
  const { problem } = context;
  const fields = fieldsOf(context);
  return (await sheets()).throughFlowField(problem, fields);
}

export async function unfold(
  context: QueryContext,
  name: string,
): Promise<Sheets.FlatSheet | undefined> {
  const { problem, scene } = context;
  const fields = fieldsOf(context);
  return (await sheets()).unfold(problem, fields, name, scene.solver?.options?.master === 'finer');
}

export async function exchanges(context: QueryContext): Promise<Sheets.Exchange[]> {
  const { problem } = context;
  const fields = fieldsOf(context);
  return (await sheets()).exchanges(problem.mesh, fields.flux);
}

/** The pressure at each vertex of the faces on show, if the method knows it within cells. */
export async function facets(
  context: QueryContext,
  surface: Surface,
): Promise<Float64Array | undefined> {
  const { problem } = context;
  const fields = fieldsOf(context);
  return fields.interior && (await sheets()).vertexPressures(problem.mesh, fields, surface);
}

/** The three errors of the published book, at each of these sizes. */
export async function bookErrors({ signal }: QueryContext, sizes: number[]): Promise<number[][]> {
  const book = await import('../../../studies/vohralik/book.ts');
  const { solveTightly } = await import('../../../studies/solve-scene.ts');
  const errors: number[][] = [];
  for (const n of sizes) {
    const { built, solution } = await solveTightly(book.bookScene(n), { signal });
    errors.push(book.bookErrors(built.problem.mesh, solution));
  }
  return errors;
}
