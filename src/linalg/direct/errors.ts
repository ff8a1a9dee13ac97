import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';

/** The matrix is singular to working precision, or was promised to be definite and is not. */
export class SingularMatrixError extends InputError {
  /** An unknown that the equations do not determine, counted from 0. */
  readonly unknown: number;

  constructor(unknown: number, fault = 'singular') {
    super(`the matrix is ${fault}: its equations do not determine unknown ${unknown}.`);
    this.unknown = unknown;
  }
}

/** Without a limit, it is the device that has refused. */
export function tooLarge(bytes: number, limit?: number): InputError {
  const megabytes = (count: number): string => `${formatCount(Math.ceil(count / 1e6))} MB`;
  const reason =
    limit === undefined ? 'this device has less free' : `the limit is ${megabytes(limit)}`;
  return new InputError(
    `the direct solver would need ${megabytes(bytes)} of memory, and ${reason}. ` +
      'Use a coarser mesh or an iterative solver.',
  );
}

/** Runs an action that takes memory, and words the device's refusal. */
export function withinMemory<T>(bytes: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(bytes) : error;
  }
}
