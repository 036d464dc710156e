import { badPattern } from '../support/messages';
import { ASCII_CASE, type CaseRules, UNICODE_CASE } from '../text/case';
import { ignoringCase, namedSet, not, shorthandSet } from './char-sets';
import type { CharSet } from './syntax';

const MAX_LENGTH = 20_000;
const MAX_NESTING = 100;

const CONTROL_ESCAPES = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }));

/** A position in a pattern, the flags in force there, and the reading of single characters. */
export class PatternReader {
  /** Java's inline flags: any of `imsxudU`. */
  flags = '';
  private readonly text: string;
  private position = 0;
  private depth = 0;

  constructor(private readonly pattern: string) {
    if (pattern.length > MAX_LENGTH) this.fail(`it is longer than ${MAX_LENGTH} characters`);
    this.text = withoutQuoting(pattern);
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  get caseRules(): CaseRules | undefined {
    if (!this.has('i')) return undefined;
    return this.has('u') || this.has('U') ? UNICODE_CASE : ASCII_CASE;
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  fail(reason: string): never {
    throw badPattern('regular expression', this.pattern, reason);
  }

  sees(expected: string): boolean {
    return this.text.startsWith(expected, this.position);
  }

  eat(expected: string): boolean {
    const found = this.sees(expected);
    if (found) this.position += expected.length;
    return found;
  }

  take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.position;
    const match = sticky.exec(this.text);
    if (match) this.position = sticky.lastIndex;
    return match;
  }

  /** Under `(?x)`, skips white space and comments. */
  skipIgnored(): void {
    if (this.has('x')) this.take(/(?:[ \t-\r]+|#[^\n]*)*/y);
  }

  nested<T>(read: () => T): T {
    if (++this.depth > MAX_NESTING) this.fail(`it is nested more than ${MAX_NESTING} deep`);
    const result = read();
    this.depth--;
    return result;
  }

  /** One character as its code point, or an escape that stands for a set. */
  readCharacter(): number | CharSet {
    if (!this.eat('\\')) return this.readCodePoint();
    if (this.atEnd) this.fail('it ends in a backslash');
    const code = this.readNumericEscape() ?? this.readProperty();
    if (code !== undefined) return code;
    const escaped = this.readCodePoint();
    const letter = String.fromCodePoint(escaped);
    if (!/[a-z\d]/i.test(letter)) return escaped;
    return (
      CONTROL_ESCAPES.get(letter) ??
      shorthandSet(letter, this.has('U')) ??
      this.fail(`\\${letter} is not supported`)
    );
  }

  /** The code points from `low` to `high`, in either case under `(?i)`. */
  range(low: number, high: number): CharSet {
    return this.underCaseRules((code) => code >= low && code <= high);
  }

  private underCaseRules(set: CharSet): CharSet {
    const rules = this.caseRules;
    return rules ? ignoringCase(set, rules) : set;
  }

  private readCodePoint(): number {
    const code = this.text.codePointAt(this.position) ?? this.fail('a [ is not closed');
    this.position += code > 0xffff ? 2 : 1;
    return code;
  }

  private readNumericEscape(): number | undefined {
    const pair = this.take(/u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y);
    if (pair) return String.fromCharCode(parseInt(pair[1]!, 16), parseInt(pair[2]!, 16)).codePointAt(0);
    const hex = this.take(/x([\da-fA-F]{2})|u([\da-fA-F]{4})|x\{((?:10|0?[\da-fA-F])?[\da-fA-F]{1,4})\}/y);
    if (hex) return parseInt(hex[1] ?? hex[2] ?? hex[3]!, 16);
    const octal = this.take(/0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal) return parseInt(octal[1]!, 8);
    const control = this.take(/c([ -~])/y);
    return control ? control[1]!.charCodeAt(0) ^ 0x40 : undefined;
  }

  private readProperty(): CharSet | undefined {
    const match = this.take(/([pP])(?:\{([^}]*)\}|([A-Z]))/y);
    if (!match) return undefined;
    const set =
      namedSet(match[2] ?? match[3]!, this.has('U')) ?? this.fail('it names an unknown class of characters');
    return match[1] === 'p' ? this.underCaseRules(set) : not(this.underCaseRules(set));
  }
}

/** Rewrites each `\Q...\E` as escapes, which mean the same everywhere. */
function withoutQuoting(pattern: string): string {
  return pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (whole, quoted?: string) =>
    quoted === undefined
      ? whole
      : Array.from(quoted, (each) => `\\x{${each.codePointAt(0)!.toString(16)}}`).join(''),
  );
}
