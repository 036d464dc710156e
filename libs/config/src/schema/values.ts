/** Thrown by a key's parser. The message completes "expected ...". */
export class BadValue extends Error {}

const MILLISECONDS = new Map([
  ['', 1],
  ['ms', 1],
  ['s', 1000],
  ['m', 60_000],
  ['h', 3_600_000],
  ['d', 86_400_000],
]);

const BYTES = new Map([
  ['', 1],
  ['b', 1],
  ['kb', 2 ** 10],
  ['mb', 2 ** 20],
  ['gb', 2 ** 30],
]);

export function parseBoolean(text: string): boolean {
  const word = text.trim().toLowerCase();
  if (word !== 'true' && word !== 'false') throw new BadValue('true or false');
  return word === 'true';
}

export function parseNumber(
  text: string,
  { min = 0, max, whole }: { min?: number; max?: number; whole: boolean },
): number {
  const value = (whole ? /^[+-]?\d+$/ : /^[+-]?(\d+(\.\d*)?|\.\d+)$/).test(text.trim()) ? Number(text) : NaN;
  if (value >= min && value <= (max ?? Number.MAX_SAFE_INTEGER)) return value;
  const range = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new BadValue(`${whole ? 'a whole number' : 'a number'} ${range}`);
}

export function parseDuration(text: string): number {
  return parseQuantity(text, MILLISECONDS, 'a duration such as 250ms, 30s, 5m, 2h or 7d');
}

export function parseSize(text: string): number {
  return parseQuantity(text, BYTES, 'a size such as 512, 64kB, 16MB or 1GB');
}

function parseQuantity(text: string, units: ReadonlyMap<string, number>, expected: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
  const value = Math.round(Number(amount) * (units.get(unit) ?? NaN));
  if (!Number.isSafeInteger(value)) throw new BadValue(expected);
  return value;
}

export function splitList(text: string, separators = /[,;]/): string[] {
  return text
    .split(separators)
    .map((item) => item.trim())
    .filter((item) => item !== '');
}
