import {
  ExactInt,
  Fault,
  Real,
  type Render,
  doubleText,
  isDate,
  numberKind,
  simpleName,
  toDouble,
} from '@samovar/runtime';
import { checkInstant } from '../dates/calendar';
import type { Environment } from '../environment';
import { Locale } from '../locales/locale';
import { type Separators, localeData } from '../locales/locale-data';
import {
  fractionDigits,
  groupDigits,
  roundToDigits,
  roundToPlaces,
  toDecimal,
  wholeDigits,
} from '../numbers/decimal';
import { hexadecimalDigits } from '../numbers/hexadecimal';
import { badPattern } from '../support/messages';
import { hashCode } from '../values/hash-code';
import { characterOf } from './char-arrays';
import { datePart, isDateLetter } from './printf-dates';

const SPECIFIER =
  /%(?:(?<index>[1-9]\d{0,8})\$)?(?<flags>[-+ 0,(#<]{0,8})(?<width>[1-9]\d{0,8})?(?:\.(?<precision>\d{1,9}))?(?<conversion>[^]?)(?<letter>(?<=[tT])[^])?/g;

const DEFAULT_PRECISION = 6;
const DEFAULT_LOCALE = new Locale('en', 'US');
const DEFAULT_SEPARATORS: Separators = { group: ',', decimal: '.' };

/** The flags that each conversion takes. */
const FLAGS = new Map(
  Object.entries({
    s: '-',
    b: '-',
    c: '-',
    h: '-',
    t: '-',
    d: '-+ 0,(',
    x: '-0#',
    o: '-0#',
    f: '-+ 0,(#',
    e: '-+ 0(#',
    g: '-+ 0,(',
    a: '-+ 0#',
    '%': '-',
    n: '',
  }),
);

interface Specifier {
  /** In lower case. */
  readonly conversion: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** The letter after `%t`. */
  readonly letter: string;
  readonly locale: Locale;
}

/** Java's `String.format`. */
export function printf(
  format: string,
  args: readonly unknown[],
  render: Render,
  environment: Environment,
  locale = DEFAULT_LOCALE,
): string {
  const { budget } = render;
  const refuse = (reason: string): never => {
    throw badPattern('format', format, reason);
  };
  let result = '';
  let copied = 0;
  let next = 0;
  let current = -1;
  for (const { 0: written, index: position, groups = {} } of format.matchAll(SPECIFIER)) {
    const { index, flags = '', conversion = '' } = groups;
    const specifier = readSpecifier(groups, locale) ?? refuse(`${written} is not supported`);
    budget.allowString(result.length + Math.max(specifier.width, specifier.precision ?? 0));
    if (!'%n'.includes(conversion)) {
      if (!flags.includes('<')) current = index ? Number(index) - 1 : next++;
      if (!(current in args)) refuse(`${written} has no argument`);
    }
    const converted = convert(args[current], specifier, render, environment);
    const text = conversion === specifier.conversion ? converted : converted.toUpperCase();
    const padded = flags.includes('-') ? text.padEnd(specifier.width) : text.padStart(specifier.width);
    result += format.slice(copied, position) + padded;
    budget.charge(padded.length);
    copied = position + written.length;
  }
  return result + format.slice(copied);
}

function readSpecifier(groups: Record<string, string | undefined>, locale: Locale): Specifier | undefined {
  const { flags = '', width, precision, letter = '', conversion: written = '' } = groups;
  const conversion = 'SBXECHGTA'.includes(written) ? written.toLowerCase() : written;
  const allowed = FLAGS.get(conversion);
  if (allowed === undefined || [...flags].some((flag) => flag !== '<' && !allowed.includes(flag)))
    return undefined;
  if ((/[-0]/.test(flags) && !width) || (precision && !'sbhfega'.includes(conversion))) return undefined;
  if (conversion === 't' && !isDateLetter(letter)) return undefined;
  return {
    conversion,
    flags,
    width: Number(width ?? 0),
    precision: precision ? Number(precision) : undefined,
    letter,
    locale,
  };
}

function convert(argument: unknown, specifier: Specifier, render: Render, environment: Environment): string {
  const { conversion, precision, letter, locale } = specifier;
  const value = argument instanceof ExactInt ? argument.value : argument;
  if (conversion === '%') return '%';
  if (conversion === 'n') return '\n';
  if (conversion === 'b') return String(value != null && value !== false).slice(0, precision);
  if (conversion === 's' || value == null) return render.plainText(value).slice(0, precision);
  if (conversion === 'h') return (hashCode(value, render) >>> 0).toString(16).slice(0, precision);
  if (conversion === 'c') {
    if (typeof value === 'number' && numberKind(value) === 'int') return characterOf(value);
    if (typeof value === 'string' && /^[^]$/u.test(value)) return value;
  } else if (conversion === 't') {
    const date = typeof value === 'bigint' ? new Date(checkInstant(Number(value))) : value;
    if (isDate(date)) return datePart(date, letter, environment.zone, localeData(locale));
  } else if ('dxo'.includes(conversion)) {
    // An application's plain `number` is a real that, if it is whole, also passes for an int or a long.
    if (typeof value === 'bigint') return whole(value, specifier);
    if (typeof value === 'number' && Number.isSafeInteger(value)) {
      return whole(numberKind(value) === 'int' ? value : BigInt(value), specifier);
    }
  } else if (argument instanceof Real || typeof argument === 'number') {
    return real(doubleText(toDouble(argument)), specifier);
  }
  throw new Fault(`%${conversion} cannot format a value of type ${simpleName(render.types.typeOf(value))}`, {
    kind: 'argument',
  });
}

function whole(value: number | bigint, specifier: Specifier): string {
  const { conversion, flags, width } = specifier;
  if (conversion === 'd')
    return signed(value < 0, grouped(String(value).replace('-', ''), specifier), specifier);
  const digits = BigInt.asUintN(typeof value === 'bigint' ? 64 : 32, BigInt(value)).toString(
    conversion === 'x' ? 16 : 8,
  );
  const prefix = flags.includes('#') ? (conversion === 'x' ? '0x' : '0') : '';
  return prefix + (flags.includes('0') ? digits.padStart(width - prefix.length, '0') : digits);
}

function real(plain: string, specifier: Specifier): string {
  const { conversion, flags, precision = DEFAULT_PRECISION } = specifier;
  if (plain === 'NaN') return plain;
  if (plain.endsWith('Infinity'))
    return signed(plain.startsWith('-'), 'Infinity', { ...specifier, width: 0 });
  if (conversion === 'a') return hexadecimal(Number(plain), specifier);
  const value = toDecimal(plain);
  if (conversion === 'g') {
    // The precision counts significant digits, and an exponent is written only for a very small or large value.
    const significant = Math.max(precision, 1);
    const { digits, point } = roundToDigits(value, significant);
    const exponent = digits ? point - 1 : 0;
    return exponent >= -4 && exponent < significant
      ? real(plain, { ...specifier, conversion: 'f', precision: significant - exponent - 1 })
      : real(plain, { ...specifier, conversion: 'e', precision: significant - 1 });
  }
  const rounded = conversion === 'f' ? roundToPlaces(value, precision) : roundToDigits(value, precision + 1);
  const shown = conversion === 'f' ? rounded : { ...rounded, point: 1 };
  const fraction =
    precision > 0 || flags.includes('#')
      ? separatorsOf(specifier).decimal + fractionDigits(shown).padEnd(precision, '0')
      : '';
  const exponent = conversion === 'f' ? '' : exponentText(rounded.digits ? rounded.point - 1 : 0);
  return signed(
    value.negative,
    grouped(wholeDigits(shown) || '0', specifier) + fraction + exponent,
    specifier,
  );
}

/** Zeros that fill the width go after the `0x`. */
function hexadecimal(value: number, specifier: Specifier): string {
  const prefix = `${signed(value < 0 || Object.is(value, -0), '', { ...specifier, width: 0 })}0x`;
  const digits = hexadecimalDigits(Math.abs(value), specifier.precision);
  return prefix + digits.padStart(specifier.flags.includes('0') ? specifier.width - prefix.length : 0, '0');
}

function exponentText(exponent: number): string {
  return `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function grouped(digits: string, specifier: Specifier): string {
  return specifier.flags.includes(',') ? groupDigits(digits, 3, separatorsOf(specifier).group) : digits;
}

/** Intl is slow to start, so it is not asked about the default locale. */
function separatorsOf({ locale }: Specifier): Separators {
  return locale === DEFAULT_LOCALE ? DEFAULT_SEPARATORS : localeData(locale).separators;
}

function signed(negative: boolean, digits: string, { flags, width }: Specifier): string {
  const inBrackets = negative && flags.includes('(');
  const before = inBrackets ? '(' : negative ? '-' : (/[+ ]/.exec(flags)?.[0] ?? '');
  const rest = inBrackets ? `${digits})` : digits;
  return before + (flags.includes('0') ? rest.padStart(width - before.length, '0') : rest);
}
