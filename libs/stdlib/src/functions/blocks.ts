import {
  type Block,
  type Fault,
  type TeaArray,
  type Text,
  isCatchable,
  teaArray,
  toFault,
} from '@samovar/runtime';
import { BuiltIns } from '../built-ins';
import { toThrowable } from '../values/exceptions';
import { TemplateException, Throwable } from '../values/throwable';

/** Runs a block, waiting only if it is asynchronous. A redirect or a breached limit is never recovered from. */
function attempt<T, R>(
  run: () => T | Promise<T>,
  succeed: (value: T) => R,
  recover: (fault: Fault) => R,
): R | Promise<R> {
  const fail = (thrown: unknown): R => {
    if (!isCatchable(thrown)) throw thrown;
    return recover(toFault(thrown));
  };
  try {
    const result = run();
    return result instanceof Promise ? result.then(succeed, fail) : succeed(result);
  } catch (thrown) {
    return fail(thrown);
  }
}

/**
 * Output as a value.
 * @application CaptureApplication
 */
export class CaptureFunctions extends BuiltIns {
  /**
   * Runs the block and gives what it printed, to be escaped where that is printed in turn. If the
   * block fails the result is null; a redirect or a breached limit still ends the request.
   * @followsBlock
   */
  capture(block: Block): Text | null | Promise<Text | null> {
    return attempt<Text, Text | null>(
      () => block.record(),
      (text) => text,
      () => null,
    );
  }
}

/**
 * Going on after an error.
 * @application ThrowableCatcherApplication
 */
export class ThrowableCatcherFunctions extends BuiltIns {
  /**
   * Runs the block and gives null or, if it fails, an array that holds the error. What it printed
   * until then stays. A redirect or a breached limit still ends the request.
   * @followsBlock
   */
  catchThrowables(block: Block): TeaArray<Throwable> | null | Promise<TeaArray<Throwable> | null> {
    return attempt(
      () => block.substitute(),
      () => null,
      (fault) => teaArray([toThrowable(fault)], 'java.lang.Throwable'),
    );
  }
}

/**
 * Failing on purpose.
 * @application TemplateExceptionApplication
 */
export class TemplateExceptionFunctions extends BuiltIns {
  /** Fails the request with status 500, unless `catchThrowables` catches it. The message goes to the log. */
  throwTemplateException(message?: string | null, cause?: Throwable | null): never {
    throw new TemplateException(new Throwable(message ?? null, cause ?? null));
  }

  /**
   * Fails with an error that was caught earlier as the cause.
   * @name throwTemplateException
   */
  throwWithCause(cause: Throwable | null): void {
    this.throwTemplateException(cause?.message, cause);
  }
}
