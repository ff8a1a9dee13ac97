/** One step of a build, which keeps its last result for as long as its inputs stay the same. */
export class Stage<T> {
  private last?: { readonly inputs: readonly unknown[]; readonly value: T };

  /** Inputs are compared by identity. `make` is given the stale result, to reuse parts of it. */
  async get(inputs: readonly unknown[], make: (stale?: T) => T | Promise<T>): Promise<T> {
    const { last } = this;
    if (last?.inputs.length === inputs.length && inputs.every((x, k) => x === last.inputs[k])) {
      return last.value;
    }
    const value = await make(last?.value);
    this.last = { inputs, value };
    return value;
  }
}
