// The types that templates can name although no signature does. The build declares them with the providers.

export {
  CaughtArithmetic,
  CaughtClassCast,
  CaughtConcurrentModification,
  CaughtIllegalArgument,
  CaughtIllegalState,
  CaughtIndexOutOfBounds,
  CaughtInputOutput,
  CaughtNoSuchElement,
  CaughtNullPointer,
  CaughtNumberFormat,
  CaughtParse,
  CaughtSql,
  CaughtUnsupportedOperation,
} from './values/exceptions';
