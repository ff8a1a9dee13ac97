import { near, plotted, shown } from '../rows.ts';
import { solveTightly } from '../solve-scene.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { bookErrors, bookScene, NORMS, SIZES, TABLES } from './book.ts';

const ORDERS = [1, 2, 1];

/** One unit in the last digit of a printed number. */
function lastDigit(printed: string): number {
  const [digits, exponent = 0] = printed.split('e');
  return 10 ** (Number(exponent) - digits.split('.')[1].length);
}

export async function* tableRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const sheets of [4, 2] as const) {
    const table = `Table ${sheets === 4 ? 1 : 2}`;
    let before: number[] = [];
    for (const [level, n] of SIZES.filter((size) => context.full || size <= 64).entries()) {
      const { built, solution } = await solveTightly(bookScene(n, sheets), context);
      const errors = bookErrors(built.problem.mesh, solution);
      for (const [k, error] of errors.entries()) {
        const printed = TABLES[sheets][level][k];
        const name = `${table}, N = ${n}: ${NORMS[k]}`;
        // This entry is 0.7% above the second-order line that all the others follow.
        const tolerance = printed === '9.73e-6' ? 0.02 * Number(printed) : lastDigit(printed);
        let row = near(name, error, Number(printed), tolerance, 'published');
        if (printed === '0.4445') {
          yield shown(`${name}, against the misprint`, error, Number(printed));
          row = near(name, error, 0.4475, tolerance, 'recomputed');
        }
        yield plotted(row, `table${sheets}`, NORMS[k], n);
        if (n <= 8) continue;
        yield near(
          `${name}, order since N = ${n / 2}`,
          Math.log2(before[k] / error),
          ORDERS[k],
          0.05,
          'published',
        );
      }
      before = errors;
    }
  }
}
