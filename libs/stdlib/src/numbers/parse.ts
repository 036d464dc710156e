import { type Budget, Fault } from '@samovar/runtime';
import { quote } from '../support/messages';
import { digitValue, trim } from '../text/characters';

const REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)[fFdD]?$|^[+-]?(?:NaN|Infinity)$/;

/** An optional sign and digits, as a whole number that fits in this many bits; else undefined. */
export function parseWhole(
  text: string | null,
  radix: number,
  bits: 32 | 64,
  budget: Budget,
): bigint | undefined {
  const digits = text?.replace(/^[+-]/, '');
  if (!text || !digits) return undefined;
  const sign = text.startsWith('-') ? -1n : 1n;
  let value = 0n;
  for (const character of digits) {
    budget.tick();
    const digit = digitValue(character, radix);
    value = value * BigInt(radix) + sign * BigInt(digit);
    if (digit < 0 || BigInt.asIntN(bits, value) !== value) return undefined;
  }
  return value;
}

/** What Java's `Double.parseDouble` reads, but for hexadecimal; else undefined. */
export function parseReal(text: string | null, budget: Budget): number | undefined {
  if (text == null) return undefined;
  budget.charge(text.length);
  const match = REAL.exec(trim(text));
  return match ? Number(match[1] ?? match[0]) : undefined;
}

export function refuseNumber(text: string, kind: string): never {
  throw new Fault(`${quote(text)} is not ${kind}`, { kind: 'number-format' });
}
