import { types } from 'node:util';
import { Fault } from '@samovar/runtime';

const MAX_CAUSES = 10;

/**
 * An error that `catchThrowables` caught.
 * @teaName java.lang.Throwable
 */
export class Throwable {
  /** What went wrong. It may describe the server's insides, so think before showing it to a visitor. */
  readonly message: string | null;
  /** The error that led to this one, or null. */
  readonly cause: Throwable | null;

  constructor(message: string | null, cause: Throwable | null) {
    this.message = message;
    this.cause = cause;
  }

  /** The message. */
  toString(): string {
    return this.message ?? 'the template threw an exception';
  }
}

/** The fault that `throwTemplateException` raises. */
export class TemplateException extends Fault {
  constructor(readonly throwable: Throwable) {
    const { message, cause } = throwable;
    super(cause && cause.message !== message ? `${throwable} (caused by: ${cause})` : `${throwable}`);
  }
}

/** A fault as a template sees it. */
export function toThrowable(fault: Fault): Throwable {
  if (fault instanceof TemplateException) return fault.throwable;
  // A fault wraps an application's error and takes its message; the template sees them as one.
  return new Throwable(fault.message, causeOf(fault.cause, MAX_CAUSES));
}

function causeOf(error: unknown, depth: number): Throwable | null {
  if (depth === 0 || !types.isNativeError(error) || !types.isNativeError(error.cause)) return null;
  return new Throwable(error.cause.message, causeOf(error.cause, depth - 1));
}
