/** A fault in what the user supplied. Its message names the cause and the place. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Thrown out of a computation whose abort signal has fired. */
export class CancelledError extends Error {
  override readonly name = 'CancelledError';

  constructor() {
    super('Cancelled.');
  }
}

/** Runs `action`, and puts `place` in front of any input error that it throws. */
export function withPlace<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${place}: ${error.message}`);
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
