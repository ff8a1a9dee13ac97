import { forEachEntry, submatrix } from '../../../linalg/sparse-algebra.ts';
import { SparseBuilder, type SparseMatrix } from '../../../linalg/sparse.ts';
import { addScaled, dot } from '../../../linalg/vector.ts';
import { combine, condense } from './condense.ts';
import { assembleGlobal } from './global-system.ts';
import { LOAD_RESPONSE, type LocalSystem, type Skeleton } from './types.ts';
import { checkVisible } from './visibility.ts';

/** One cell of the inner partition, as a stretch of the unknowns of the broken system. */
export interface InnerCell {
  readonly first: number;
  /** C of the inner multipliers, with a row for each of the cell's unknowns. */
  readonly coupling: SparseMatrix;
}

/**
 * A local problem that is itself solved by MHM. `broken` is that problem, real, on a space that is
 * cut along the inner skeleton, whose boundary faces have no multipliers. Each inner cell is
 * condensed with the outer columns as shared unknowns, and the inner global system is the new A.
 * Each mode of the kernel must stay a mode when it is cut to an inner cell.
 */
export function nestedSystem(
  broken: LocalSystem,
  inner: Skeleton,
  cells: readonly InnerCell[],
  advice?: string,
): LocalSystem {
  const { modes = [], weights = [] } = broken.kernel ?? {};
  const outer = broken.coupling.columnCount;
  const locals = cells.map(({ first, coupling: own }, macro) => {
    const span = [first, first + own.rowCount] as const;
    const cut = (vector: Float64Array): Float64Array => vector.subarray(...span);
    const coupling = new SparseBuilder(own.rowCount, own.columnCount + outer);
    forEachEntry(own, (i, j, value) => coupling.add(i, j, value));
    forEachEntry(submatrix(broken.coupling, span, [0, outer]), (i, j, value) =>
      coupling.add(i, own.columnCount + j, value),
    );
    const system = {
      matrix: submatrix(broken.matrix, span, span),
      kind: broken.kind,
      coupling: coupling.build(),
      load: cut(broken.load),
      kernel: { modes: modes.map(cut), weights: weights.map(cut) },
    };
    return condense(system, { sideStart: inner.local(macro).traces.sideStart });
  });
  checkVisible(inner, locals, advice);
  const { matrix, load, places } = assembleGlobal({
    locals,
    multiplierCount: inner.count,
    multipliersOf: (macro) => inner.local(macro).multipliers,
    sharedCount: outer,
  });

  /** The new unknown of an inner global one; ~column for an outer column. */
  const renumber = (at: number): number =>
    at < inner.count ? at : at < inner.count + outer ? ~(at - inner.count) : at - outer;
  const size = matrix.rowCount - outer;
  const [own, coupling] = [new SparseBuilder(size), new SparseBuilder(size, outer)];
  const direct = broken.direct?.slice() ?? new Float64Array(outer * outer);
  forEachEntry(matrix, (i, j, value) => {
    const [row, column] = [renumber(i), renumber(j)];
    if (row >= 0 && column >= 0) own.add(row, column, value);
    else if (row >= 0 && value !== 0) coupling.add(row, ~column, value);
    else if (row < 0 && column < 0) direct[~row * outer + ~column] += value;
  });
  const traceLoad = load.slice(inner.count, inner.count + outer);
  if (broken.traceLoad) addScaled(traceLoad, 1, broken.traceLoad);

  /** On the coefficient of each inner cell's mode m, what `value` gives for its stretch. */
  const onModes = (value: (m: number, from: number, to: number) => number): Float64Array => {
    const vector = new Float64Array(size);
    cells.forEach(({ first, coupling: { rowCount } }, macro) =>
      modes.forEach((_, m) => {
        vector[renumber(places[macro].at(m - modes.length) ?? 0)] = value(
          m,
          first,
          first + rowCount,
        );
      }),
    );
    return vector;
  };
  return {
    matrix: own.build(),
    kind: broken.kind === 'general' ? 'general' : 'indefinite',
    coupling: coupling.build(),
    tested: broken.coupling,
    load: load.filter((_, at) => renumber(at) >= 0),
    direct,
    traceLoad,
    kernel: {
      modes: modes.map((_, k) => onModes((m) => Number(m === k))),
      weights: weights.map((weight) =>
        onModes((m, from, to) => dot(weight.subarray(from, to), modes[m].subarray(from, to))),
      ),
    },
    extra: broken.extra,
    expand(unknowns, column) {
      const field = new Float64Array(broken.load.length);
      locals.forEach((local, macro) => {
        const coefficients = Float64Array.from(places[macro], (at) => {
          const place = renumber(at);
          return place >= 0 ? unknowns[place] : Number(~place === column);
        });
        field.set(combine(local, coefficients, column === LOAD_RESPONSE), cells[macro].first);
      });
      return field;
    },
  };
}
