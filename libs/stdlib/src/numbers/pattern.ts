import { badPattern } from '../support/messages';

export interface Currency {
  readonly symbol: string;
  readonly code: string;
}

export interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

export interface DigitLayout {
  readonly minWhole: number;
  readonly maxWhole: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  /** 0 for no grouping. */
  readonly groupWidth: number;
  /** 0 unless the notation is scientific. */
  readonly exponentWidth: number;
}

/** A parsed `prefix digits suffix[;prefix digits suffix]`. */
export interface NumberPattern extends DigitLayout {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** The power of ten that `%` or `‰` multiplies by. */
  readonly scale: number;
}

interface Subpattern extends Affixes {
  readonly digits: string;
  readonly scale: number;
}

const MAX_PATTERN_LENGTH = 1000;

/** Quoted text, a run of digit characters, the currency code, or any other character. */
const TOKEN = /'(?<quoted>(?:[^']|'')+)'|''|(?<digits>[,.]?[#0][#0,.]*(?:E0+)?)|¤¤|[^]/g;
const DIGITS = /^(?<whole>[#,]*[0,]*)(?:\.(?<fraction>0*#*))?(?:E(?<exponent>0+))?$/;

/** `currency` is only asked for when the pattern shows it. */
export function parseNumberPattern(pattern: string, currency: () => Currency): NumberPattern {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw badPattern('number pattern', pattern, `it is longer than ${MAX_PATTERN_LENGTH} characters`);
  }
  const [positive, negative] = readSubpatterns(pattern, currency);
  const hasNegative = negative && negative.prefix + negative.digits + negative.suffix !== '';
  return {
    ...readLayout(pattern, positive.digits),
    positive,
    negative: hasNegative ? negative : { prefix: `-${positive.prefix}`, suffix: positive.suffix },
    scale: positive.scale,
  };
}

function readSubpatterns(pattern: string, currency: () => Currency): [Subpattern, ...Subpattern[]] {
  let current = { prefix: '', digits: '', suffix: '', scale: 0 };
  const subpatterns: [Subpattern, ...Subpattern[]] = [current];
  for (const { 0: token, groups } of pattern.matchAll(TOKEN)) {
    if (token === ';') {
      subpatterns.push((current = { prefix: '', digits: '', suffix: '', scale: 0 }));
    } else if (groups?.digits && !current.digits) {
      current.digits = token;
    } else {
      if (token === '%') current.scale = 2;
      if (token === '‰') current.scale = 3;
      const text = groups?.quoted?.replaceAll("''", "'") ?? affixText(token, currency);
      current[current.digits ? 'suffix' : 'prefix'] += text;
    }
  }
  return subpatterns;
}

function affixText(token: string, currency: () => Currency): string {
  if (token === '¤') return currency().symbol;
  if (token === '¤¤') return currency().code;
  return token === "''" ? "'" : token;
}

function readLayout(pattern: string, digits: string): DigitLayout {
  const parts = DIGITS.exec(digits)?.groups;
  if (!parts) {
    throw badPattern('number pattern', pattern, 'write # then 0, at most one point, and 0 then # after it');
  }
  const { whole = '', fraction = '', exponent = '' } = parts;
  return {
    minWhole: whole.replace(/[#,]/g, '').length,
    maxWhole: whole.replaceAll(',', '').length,
    minFraction: fraction.replaceAll('#', '').length,
    maxFraction: fraction.length,
    groupWidth: whole.includes(',') ? whole.length - whole.lastIndexOf(',') - 1 : 0,
    exponentWidth: exponent.length,
  };
}
