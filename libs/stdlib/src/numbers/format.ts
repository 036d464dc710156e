import type { AnyNumber, NumberFormatter } from '@samovar/runtime';
import type { LocaleData } from '../locales/locale-data';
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

/** What a locale gives numbers when a template names no pattern. */
export const DEFAULT_NUMBER_PATTERN = '#,##0.###';

const PLAIN_SYMBOLS: NumberSymbols = { group: '', decimal: '.', infinity: 'Infinity', nan: 'NaN' };
/** No double has more decimals. */
const ALL_DECIMALS = 340;

/** What `numberFormat` sets. Templates often do that around a single number, so it must be cheap to make. */
export class NumberStyle implements NumberFormatter, NumberSymbols {
  readonly group: string;
  readonly decimal: string;
  private readonly parsed: NumberPattern;

  constructor(
    readonly pattern: string,
    locale: LocaleData,
    readonly infinity: string,
    readonly nan: string,
  ) {
    this.parsed = locale.numberPattern(pattern);
    ({ group: this.group, decimal: this.decimal } = locale.separators);
  }

  get givesNumber(): boolean {
    const { prefix, suffix } = this.parsed.positive;
    return prefix === '' && suffix === '';
  }

  /** It rounds as the pattern says, unless that is the default: a locale must not move a map's marker. */
  formatPlain(value: AnyNumber): string {
    const { parsed } = this;
    const isDefault = this.pattern === DEFAULT_NUMBER_PATTERN;
    if (isDefault && Number.isSafeInteger(value)) return String(value);
    const layout = {
      ...parsed,
      groupWidth: 0,
      maxFraction: isDefault ? ALL_DECIMALS : parsed.maxFraction,
      negative: { prefix: '-', suffix: '' },
    };
    return formatNumber(String(value), layout, PLAIN_SYMBOLS);
  }

  format(value: AnyNumber): string {
    const { parsed } = this;
    // A positive whole number, which is the commonest, is its own digits and needs no rounding.
    if (
      typeof value === 'number' &&
      value > 0 &&
      (value | 0) === value &&
      parsed.scale === 0 &&
      parsed.exponentWidth === 0
    ) {
      return parsed.positive.prefix + layOut(`${value}`, '', parsed, this) + parsed.positive.suffix;
    }
    return formatNumber(String(value), parsed, this);
  }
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
  return layOut(wholeDigits(rounded), fractionDigits(rounded), pattern, symbols);
}

/** Pads, groups and joins the digits on each side of the point. */
function layOut(whole: string, fraction: string, pattern: NumberPattern, symbols: NumberSymbols): string {
  if (fraction.length < pattern.minFraction) fraction = fraction.padEnd(pattern.minFraction, '0');
  if (whole.length < pattern.minWhole) whole = whole.padStart(pattern.minWhole, '0');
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
