/** For each query, the nearest of the points. Both hold x, y, z; only `axes` are compared. */
export function nearestPoints(
  points: Float64Array,
  queries: Float64Array,
  axes: readonly number[],
): Int32Array {
  // A k-d tree without nodes: the middle of each stretch of `order` splits it.
  const order = new Int32Array(points.length / 3).map((_, point) => point);
  const build = (low: number, high: number, depth: number): void => {
    if (high - low < 2) return;
    const middle = (low + high) >> 1;
    selectMiddle(order, low, high - 1, middle, points, axes[depth % axes.length]);
    build(low, middle, depth + 1);
    build(middle + 1, high, depth + 1);
  };
  build(0, order.length, 0);

  let best = 0;
  let bestDistance = 0;
  const consider = (query: number, point: number): void => {
    let distance = 0;
    for (const axis of axes)
      distance += (queries[3 * query + axis] - points[3 * point + axis]) ** 2;
    if (distance >= bestDistance) return;
    best = point;
    bestDistance = distance;
  };
  const search = (query: number, low: number, high: number, depth: number): void => {
    if (low >= high) return;
    const middle = (low + high) >> 1;
    const axis = axes[depth % axes.length];
    const offset = queries[3 * query + axis] - points[3 * order[middle] + axis];
    consider(query, order[middle]);
    if (offset < 0) search(query, low, middle, depth + 1);
    if (offset >= 0 || offset * offset < bestDistance) search(query, middle + 1, high, depth + 1);
    if (offset >= 0 && offset * offset < bestDistance) search(query, low, middle, depth + 1);
  };
  return new Int32Array(queries.length / 3).map((_, query) => {
    bestDistance = Infinity;
    consider(query, best);
    search(query, 0, order.length, 0);
    return best;
  });
}

/** Hoare's selection: puts at `middle` the point that sorting along `axis` would put there. */
function selectMiddle(
  order: Int32Array,
  low: number,
  high: number,
  middle: number,
  points: Float64Array,
  axis: number,
): void {
  while (low < high) {
    const pivot = points[3 * order[middle] + axis];
    let left = low;
    let right = high;
    while (left <= right) {
      while (points[3 * order[left] + axis] < pivot) left++;
      while (points[3 * order[right] + axis] > pivot) right--;
      if (left > right) break;
      const held = order[left];
      order[left++] = order[right];
      order[right--] = held;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
}
