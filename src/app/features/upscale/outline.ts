/** A plane tensor's ellipse, whose semi-axes are the square roots of its principal values. */
export interface Outline {
  readonly major: number;
  readonly minor: number;
  /** Of the major axis, in radians anticlockwise. */
  readonly angle: number;
}

/** With square roots, one ellipse lies inside another exactly when its tensor is the smaller. */
export function outlineOf([[xx, xy], [, yy]]: readonly (readonly number[])[]): Outline {
  const spread = Math.hypot((xx - yy) / 2, xy);
  return {
    major: Math.sqrt((xx + yy) / 2 + spread),
    minor: Math.sqrt(Math.max(0, (xx + yy) / 2 - spread)),
    angle: Math.atan2(2 * xy, xx - yy) / 2,
  };
}
