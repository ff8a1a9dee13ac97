/** Weights by unknown. */
export type Combination = Map<number, number>;

/** A weight this small is what cancellation left of a zero. */
const ROUNDING = 1e-11;

export function addTo(sum: Combination, factor: number, terms: Combination): Combination {
  for (const [unknown, weight] of terms) {
    const total = (sum.get(unknown) ?? 0) + factor * weight;
    if (Math.abs(total) > ROUNDING) sum.set(unknown, total);
    else sum.delete(unknown);
  }
  return sum;
}

/** The unknown with the largest weight among those that `allowed` passes, or -1. */
export function heaviest(terms: Combination, allowed?: (unknown: number) => boolean): number {
  let [best, most] = [-1, 0];
  for (const [unknown, weight] of terms) {
    if (Math.abs(weight) > most && (!allowed || allowed(unknown)))
      [best, most] = [unknown, Math.abs(weight)];
  }
  return best;
}

/** Quantities, each a sparse combination of unknowns, from which unknowns can be eliminated. */
export class Combinations {
  readonly rows: Map<number, Combination>;
  /** The quantities that use each unknown, or once did. */
  private readonly users = new Map<number, Set<number>>();

  constructor(rows: Map<number, Combination>) {
    this.rows = rows;
    for (const [row, terms] of rows) this.register(row, terms);
  }

  /** Each of these quantities starts as the unknown of the same number. */
  static identity(quantities: Iterable<number>): Combinations {
    return new Combinations(new Map(Array.from(quantities, (k) => [k, new Map([[k, 1]])])));
  }

  /** A combination of quantities, as one of unknowns. */
  expand(quantities: Combination): Combination {
    const sum: Combination = new Map();
    for (const [row, weight] of quantities) addTo(sum, weight, this.rows.get(row) ?? new Map());
    return sum;
  }

  /** Makes `relation` vanish by expressing `unknown` through its other terms. */
  eliminate(unknown: number, relation: Combination): void {
    const pivot = relation.get(unknown) ?? NaN;
    for (const row of this.users.get(unknown) ?? []) {
      const terms = this.rows.get(row);
      const weight = terms?.get(unknown);
      if (!terms || weight === undefined) continue;
      addTo(terms, -weight / pivot, relation).delete(unknown);
      this.register(row, relation);
    }
    this.users.delete(unknown);
  }

  private register(row: number, terms: Combination): void {
    for (const unknown of terms.keys()) {
      const users = this.users.get(unknown) ?? new Set();
      this.users.set(unknown, users.add(row));
    }
  }
}
