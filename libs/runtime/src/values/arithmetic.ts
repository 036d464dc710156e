import {
  type AnyNumber,
  type NumberKind,
  Real,
  divisor,
  numberKind,
  toDouble,
  toFloat,
  toLong,
} from './numbers';

// Arithmetic on the static type `Number`, whose kind is known only at run time.

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';

const WIDENING: readonly NumberKind[] = ['int', 'long', 'float', 'number', 'double'];

function commonKind(a: AnyNumber, b: AnyNumber): NumberKind {
  const [left, right] = [numberKind(a), numberKind(b)];
  return WIDENING.indexOf(left) > WIDENING.indexOf(right) ? left : right;
}

export function calculate(operator: ArithmeticOperator, a: AnyNumber, b: AnyNumber): AnyNumber {
  switch (commonKind(a, b)) {
    case 'int':
      return Number(BigInt.asIntN(32, whole(operator, toLong(a), toLong(b))));
    case 'long':
      return BigInt.asIntN(64, whole(operator, toLong(a), toLong(b)));
    case 'float':
      return new Real('float', Math.fround(real(operator, toFloat(a), toFloat(b))));
    case 'number':
      return real(operator, toDouble(a), toDouble(b));
    case 'double':
      return new Real('double', real(operator, toDouble(a), toDouble(b)));
  }
}

export function negate(value: AnyNumber): AnyNumber {
  return value instanceof Real ? new Real(value.kind, -value.value) : calculate('-', 0, value);
}

/** -1, 0 or 1 in the common kind; NaN if either is NaN. */
export function compareNumbers(a: AnyNumber, b: AnyNumber): number {
  const kind = commonKind(a, b);
  const convert = kind === 'long' ? toLong : kind === 'float' ? toFloat : toDouble;
  const [left, right] = [convert(a), convert(b)];
  return left < right ? -1 : left > right ? 1 : left === right ? 0 : NaN;
}

function whole(operator: ArithmeticOperator, a: bigint, b: bigint): bigint {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  return operator === '/' ? a / divisor(b) : a % divisor(b);
}

function real(operator: ArithmeticOperator, a: number, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  return operator === '/' ? a / b : a % b;
}
