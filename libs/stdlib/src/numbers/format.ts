import {
  type Decimal,
  fractionDigits,
  groupDigits,
  roundToDigits,
  roundToPlaces,
  shift,
  toDecimal,
  wholeDigits,
} from './decimal';
import type { NumberPattern } from './pattern';

export interface NumberSymbols {
  readonly group: string;
  readonly decimal: string;
  readonly infinity: string;
  readonly nan: string;
}

/** Formats a number, given as its unformatted text: the shortest digits at its own precision. */
export function formatNumber(plain: string, pattern: NumberPattern, symbols: NumberSymbols): string {
  if (plain === 'NaN') return symbols.nan;
  const { prefix, suffix } = plain.startsWith('-') ? pattern.negative : pattern.positive;
  if (plain.endsWith('Infinity')) return prefix + symbols.infinity + suffix;
  const write = pattern.exponentWidth > 0 ? scientific : positional;
  return prefix + write(shift(toDecimal(plain), pattern.scale), pattern, symbols) + suffix;
}

function positional(value: Decimal, pattern: NumberPattern, symbols: NumberSymbols): string {
  const rounded = roundToPlaces(value, pattern.maxFraction);
  const fraction = fractionDigits(rounded).padEnd(pattern.minFraction, '0');
  let whole = wholeDigits(rounded).padStart(pattern.minWhole, '0');
  if (pattern.groupWidth > 0) whole = groupDigits(whole, pattern.groupWidth, symbols.group);
  return fraction ? whole + symbols.decimal + fraction : whole || '0';
}

function scientific(value: Decimal, pattern: NumberPattern, symbols: NumberSymbols): string {
  const { minWhole, maxWhole, minFraction, maxFraction, exponentWidth } = pattern;
  const rounded = roundToDigits(value, Math.max(1, minWhole + maxFraction));
  const exponent = exponentOf(rounded, pattern);
  const mantissa = shift(rounded, -exponent);
  const whole = wholeDigits(mantissa).padStart(maxWhole > minWhole ? 1 : minWhole, '0');
  const fraction = fractionDigits(mantissa).padEnd(
    Math.max(minWhole, 1) + minFraction - Math.max(whole.length, 1),
    '0',
  );
  const power = (exponent < 0 ? '-' : '') + String(Math.abs(exponent)).padStart(exponentWidth, '0');
  return `${fraction ? whole + symbols.decimal + fraction : whole || '0'}E${power}`;
}

/** Optional whole digits ask for engineering notation: an exponent that is a multiple of the width. */
function exponentOf({ digits, point }: Decimal, { minWhole, maxWhole }: NumberPattern): number {
  if (digits === '') return 0;
  return maxWhole > minWhole ? Math.floor((point - 1) / maxWhole) * maxWhole : point - minWhole;
}
