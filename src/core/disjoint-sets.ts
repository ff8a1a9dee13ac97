/** Union-find with path halving. The root of a set is its smallest member. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let item = 0; item < size; item++) this.parent[item] = item;
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  /** The root of every item. The array is the structure's own: join nothing more while using it. */
  roots(): Int32Array {
    const { parent } = this;
    // A parent is never above its child, so it has been settled already.
    for (let item = 0; item < parent.length; item++) parent[item] = parent[parent[item]];
    return parent;
  }

  /** False if the two were in one set already. */
  join(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    if (first < second) this.parent[second] = first;
    else this.parent[first] = second;
    return first !== second;
  }
}
