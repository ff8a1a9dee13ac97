/** An element for each shape code. It is the same object at each call. */
export type Family<Element> = (shape: number) => Element;

/** Builds each shape's element when it is first asked for. */
export function byShape<T>(build: (shape: number) => T): Family<T> {
  const built: T[] = [];
  return (shape) => (built[shape] ??= build(shape));
}

/** One family for each degree, so that what is cached for a family is found again. */
export function byDegree<T>(
  build: (shape: number, degree: number) => T,
): (degree: number) => Family<T> {
  const families: Family<T>[] = [];
  return (degree) => (families[degree] ??= byShape((shape) => build(shape, degree)));
}

/** Tables that are built once for each element of each family, however many meshes use them. */
export function byElement<Element, T>(
  build: (element: Element, shape: number) => T,
): (family: Family<Element>) => Family<T> {
  const known = new WeakMap<Family<Element>, Family<T>>();
  return (family) => {
    let tables = known.get(family);
    if (!tables) known.set(family, (tables = byShape((shape) => build(family(shape), shape))));
    return tables;
  };
}

/** The highest of some count over the shapes that occur. */
export function largestOver(shapes: Uint8Array, count: (shape: number) => number): number {
  return Math.max(...Array.from(new Set(shapes), count));
}
