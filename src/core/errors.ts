/** A job that could not be done. The message names the cause and the next step; `code` is stable. */
export class RowlensError extends Error {
  override readonly name: string = 'RowlensError';

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** The file's own bytes are at fault, rather than the request or the means of reading them. */
export function isDamage(error: unknown): error is RowlensError {
  return error instanceof RowlensError && error.code === 'damaged';
}

/** Undefined where the step meets damage. */
export function unlessDamaged<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}
