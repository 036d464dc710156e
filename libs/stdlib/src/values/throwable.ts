import { Fault } from '@samovar/runtime';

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
