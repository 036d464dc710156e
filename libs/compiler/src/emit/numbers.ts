import type { ArithmeticOperator } from '../parse/syntax';
import { type Type, numericName } from '../types/type';
import { quote } from './module';

export function constantCode(value: null | boolean | number | bigint): string {
  const code = typeof value === 'bigint' ? `${value}n` : String(value);
  return code.startsWith('-') ? `(${code})` : code;
}

/** `int` and `long` wrap and `float` rounds at every step, as they do in Java. */
export function arithmeticCode(
  operator: ArithmeticOperator,
  type: Type,
  left: string,
  right: string,
): string {
  const isDivision = operator === '/' || operator === '%';
  const whole = `${left} ${operator} ${isDivision && !/^[1-9]\d*n?$/.test(right) ? `rt.divisor(${right})` : right}`;
  switch (numericName(type)) {
    case 'int':
      return operator === '*' ? `Math.imul(${left}, ${right})` : `(${whole} | 0)`;
    case 'long':
      return `BigInt.asIntN(64, ${whole})`;
    case 'float':
      return `Math.fround(${left} ${operator} ${right})`;
    case undefined:
      return `rt.calculate(${quote(operator)}, ${left}, ${right})`;
    default:
      return `(${left} ${operator} ${right})`;
  }
}

export function negationCode(type: Type, operand: string): string {
  const name = numericName(type);
  if (name === undefined) return `rt.negate(${operand})`;
  if (name === 'long') return `BigInt.asIntN(64, -${operand})`;
  return name === 'int' ? `(-${operand} | 0)` : `(-${operand})`;
}

export function numericConversionCode(from: Type, to: Type, operand: string): string {
  const source = numericName(from);
  const isSmallWhole = source === 'int' || source === 'short' || source === 'byte';
  const int = isSmallWhole ? operand : `rt.toInt(${operand})`;
  switch (numericName(to)) {
    case 'byte':
      return `(${int} << 24 >> 24)`;
    case 'short':
      return `(${int} << 16 >> 16)`;
    case 'int':
      return int;
    case 'long':
      return /^\d+$/.test(operand) && isSmallWhole ? `${operand}n` : `rt.toLong(${operand})`;
    case 'float':
      return `rt.toFloat(${operand})`;
    default:
      return source === 'long' || source === undefined ? `rt.toDouble(${operand})` : operand;
  }
}
