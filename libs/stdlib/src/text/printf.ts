import {
  ExactInt,
  Fault,
  Real,
  type Render,
  doubleText,
  numberKind,
  simpleName,
  toDouble,
} from '@samovar/runtime';
import {
  fractionDigits,
  groupDigits,
  roundToDigits,
  roundToPlaces,
  toDecimal,
  wholeDigits,
} from '../numbers/decimal';
import { badPattern } from '../support/messages';

const SPECIFIER =
  /%(?:(?<index>[1-9]\d{0,8})\$)?(?<flags>[-+ 0,(#<]{0,8})(?<width>[1-9]\d{0,8})?(?:\.(?<precision>\d{1,9}))?(?<conversion>[^]?)/g;

const DEFAULT_PRECISION = 6;

/** The flags that each conversion takes. */
const FLAGS = new Map(
  Object.entries({
    s: '-',
    b: '-',
    d: '-+ 0,(',
    x: '-0#',
    o: '-0#',
    f: '-+ 0,(',
    e: '-+ 0(',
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
}

/** Java's `String.format`, for en_US. */
export function printf(format: string, args: readonly unknown[], render: Render): string {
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
    const specifier = readSpecifier(groups) ?? refuse(`${written} is not supported`);
    budget.allowString(result.length + Math.max(specifier.width, specifier.precision ?? 0));
    if (!'%n'.includes(conversion)) {
      if (!flags.includes('<')) current = index ? Number(index) - 1 : next++;
      if (!(current in args)) refuse(`${written} has no argument`);
    }
    const converted = convert(args[current], specifier, render);
    const text = conversion === specifier.conversion ? converted : converted.toUpperCase();
    const padded = flags.includes('-') ? text.padEnd(specifier.width) : text.padStart(specifier.width);
    result += format.slice(copied, position) + padded;
    budget.charge(padded.length);
    copied = position + written.length;
  }
  return result + format.slice(copied);
}

function readSpecifier(groups: Record<string, string | undefined>): Specifier | undefined {
  const { flags = '', width, precision, conversion: written = '' } = groups;
  const conversion = 'SBXE'.includes(written) ? written.toLowerCase() : written;
  const allowed = FLAGS.get(conversion);
  if (allowed === undefined || [...flags].some((flag) => flag !== '<' && !allowed.includes(flag)))
    return undefined;
  if ((/[-0]/.test(flags) && !width) || (precision && !'sbfe'.includes(conversion))) return undefined;
  return {
    conversion,
    flags,
    width: Number(width ?? 0),
    precision: precision ? Number(precision) : undefined,
  };
}

function convert(argument: unknown, specifier: Specifier, render: Render): string {
  const { conversion, precision } = specifier;
  const value = argument instanceof ExactInt ? argument.value : argument;
  if (conversion === '%') return '%';
  if (conversion === 'n') return '\n';
  if (conversion === 'b') return String(value != null && value !== false).slice(0, precision);
  if (conversion === 's' || value == null) return render.plainText(value).slice(0, precision);
  // An application's plain `number` is a real that, if it is whole, also passes for an int or a long.
  if ('dxo'.includes(conversion)) {
    if (typeof value === 'bigint') return whole(value, specifier);
    if (typeof value === 'number' && Number.isSafeInteger(value)) {
      return whole(numberKind(value) === 'int' ? value : BigInt(value), specifier);
    }
  } else if (argument instanceof Real || typeof argument === 'number') {
    return real(doubleText(toDouble(argument)), specifier);
  }
  throw new Fault(`%${conversion} cannot format a value of type ${simpleName(render.types.typeOf(value))}`);
}

function whole(value: number | bigint, specifier: Specifier): string {
  const { conversion, flags, width } = specifier;
  if (conversion === 'd') return signed(value < 0, grouped(String(value).replace('-', ''), flags), specifier);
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
  const value = toDecimal(plain);
  const rounded = conversion === 'f' ? roundToPlaces(value, precision) : roundToDigits(value, precision + 1);
  const shown = conversion === 'f' ? rounded : { ...rounded, point: 1 };
  const fraction = precision > 0 ? `.${fractionDigits(shown).padEnd(precision, '0')}` : '';
  const exponent = conversion === 'f' ? '' : exponentText(rounded.digits ? rounded.point - 1 : 0);
  return signed(value.negative, grouped(wholeDigits(shown) || '0', flags) + fraction + exponent, specifier);
}

function exponentText(exponent: number): string {
  return `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function grouped(digits: string, flags: string): string {
  return flags.includes(',') ? groupDigits(digits, 3, ',') : digits;
}

function signed(negative: boolean, digits: string, { flags, width }: Specifier): string {
  const inBrackets = negative && flags.includes('(');
  const before = inBrackets ? '(' : negative ? '-' : (/[+ ]/.exec(flags)?.[0] ?? '');
  const rest = inBrackets ? `${digits})` : digits;
  return before + (flags.includes('0') ? rest.padStart(width - before.length, '0') : rest);
}
