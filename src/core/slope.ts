/** The least-squares slope of log y against log x. */
export function fittedSlope(xs: readonly number[], ys: readonly number[]): number {
  const logs = xs.map(Math.log);
  const mean = logs.reduce((sum, x) => sum + x, 0) / logs.length;
  const moment = logs.reduce((sum, x, k) => sum + (x - mean) * Math.log(ys[k]), 0);
  return moment / logs.reduce((sum, x) => sum + (x - mean) ** 2, 0);
}
