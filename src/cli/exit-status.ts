/** The solver did not converge, or a row of a study failed. */
export const FAILED = 1;
export const BAD_INPUT = 2;
/** A fault in Darcylab itself. */
export const INTERNAL_ERROR = 70;
/** As shells report an end by Ctrl-C. */
export const CANCELLED = 130;
