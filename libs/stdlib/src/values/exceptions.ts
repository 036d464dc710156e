import { types } from 'node:util';
import type { Fault } from '@samovar/runtime';
import { TemplateException, Throwable } from './throwable';

// The runtime finds a value's class by its constructor's name, so these names must differ from those that an
// application would give its own errors.

/** @teaName java.lang.ArithmeticException */
export class CaughtArithmetic extends Throwable {}
/** @teaName java.lang.ClassCastException */
export class CaughtClassCast extends Throwable {}
/** @teaName java.util.ConcurrentModificationException */
export class CaughtConcurrentModification extends Throwable {}
/** @teaName java.lang.IllegalArgumentException */
export class CaughtIllegalArgument extends Throwable {}
/** @teaName java.lang.IllegalStateException */
export class CaughtIllegalState extends Throwable {}
/** @teaName java.lang.IndexOutOfBoundsException */
export class CaughtIndexOutOfBounds extends Throwable {}
/** @teaName java.io.IOException */
export class CaughtInputOutput extends Throwable {}
/** @teaName java.util.NoSuchElementException */
export class CaughtNoSuchElement extends Throwable {}
/** @teaName java.lang.NullPointerException */
export class CaughtNullPointer extends Throwable {}
/** @teaName java.lang.NumberFormatException */
export class CaughtNumberFormat extends CaughtIllegalArgument {}
/** @teaName java.text.ParseException */
export class CaughtParse extends Throwable {}
/** @teaName java.sql.SQLException */
export class CaughtSql extends Throwable {}
/** @teaName java.lang.UnsupportedOperationException */
export class CaughtUnsupportedOperation extends Throwable {}

/** Each class with the `name` by which an application's error asks for it, and the kind of fault that has it. */
const CLASSES: readonly (readonly [typeof Throwable, string, Fault['kind']?])[] = [
  [CaughtArithmetic, 'ArithmeticException', 'arithmetic'],
  [CaughtClassCast, 'ClassCastException', 'cast'],
  [CaughtConcurrentModification, 'ConcurrentModificationException', 'concurrent-change'],
  [CaughtIllegalArgument, 'IllegalArgumentException', 'argument'],
  [CaughtIllegalState, 'IllegalStateException', 'state'],
  [CaughtIndexOutOfBounds, 'IndexOutOfBoundsException', 'index'],
  [CaughtInputOutput, 'IOException'],
  [CaughtNoSuchElement, 'NoSuchElementException', 'no-element'],
  [CaughtNullPointer, 'NullPointerException', 'null'],
  [CaughtNumberFormat, 'NumberFormatException', 'number-format'],
  [CaughtParse, 'ParseException', 'parse'],
  [CaughtSql, 'SQLException'],
  [CaughtUnsupportedOperation, 'UnsupportedOperationException', 'unsupported'],
];

const MAX_CAUSES = 10;

/** A fault as a template sees it. */
export function toThrowable(fault: Fault): Throwable {
  if (fault instanceof TemplateException) return fault.throwable;
  // A fault wraps an application's error and takes its message; the template sees them as one.
  const byKind = fault.kind && CLASSES.find(([, , kind]) => kind === fault.kind)?.[0];
  return new (byKind ?? classOf(fault.cause))(fault.message, causeOf(fault.cause, MAX_CAUSES));
}

function classOf(error: unknown): typeof Throwable {
  const names = types.isNativeError(error) ? [error.name, error.constructor.name] : [];
  return CLASSES.find(([, name]) => names.includes(name))?.[0] ?? Throwable;
}

function causeOf(error: unknown, depth: number): Throwable | null {
  if (depth === 0 || !types.isNativeError(error) || !types.isNativeError(error.cause)) return null;
  return new (classOf(error.cause))(error.cause.message, causeOf(error.cause, depth - 1));
}
