import { HOUR } from './calendar';
import { toOffset } from './zone';

/** The zone abbreviations that can be parsed, by their hours from UTC. */
const ABBREVIATIONS: readonly (readonly [hours: number, names: string])[] = [
  [-10, 'HST'],
  [-9, 'AKST'],
  [-8, 'PST AKDT'],
  [-7, 'MST PDT'],
  [-6, 'CST MDT'],
  [-5, 'EST CDT'],
  [-4, 'AST EDT'],
  [-3, 'ADT'],
  [0, 'UTC GMT WET'],
  [1, 'CET BST WEST'],
  [2, 'EET CEST SAST'],
  [3, 'MSK EEST'],
  [5.5, 'IST'],
  [8, 'HKT SGT AWST'],
  [9, 'JST KST'],
  [10, 'AEST'],
  [11, 'AEDT'],
  [12, 'NZST'],
  [13, 'NZDT'],
];

const BLANKS = /[ \t]*/y;
const NUMBER = /-?\d{1,18}/y;
const NUMERIC_ZONE = /(?:GMT|UTC)?([+-])([01]\d|2[0-3]|\d(?=:))(?::?([0-5]\d))?/iy;
const WORD = /[a-z]{1,4}/iy;

/** Reads the pieces of a date's text from left to right. Each method gives undefined if its piece is not next. */
export class DateScanner {
  position = 0;

  constructor(private readonly text: string) {}

  literal(expected: string): boolean {
    if (!this.text.startsWith(expected, this.position)) return false;
    this.position += expected.length;
    return true;
  }

  skipBlanks(): void {
    this.take(BLANKS);
  }

  /** Takes at most `width` characters. */
  number(width: number): number | undefined {
    const start = this.position;
    const digits = this.take(NUMBER)?.[0].slice(0, width);
    if (digits === undefined || digits === '-') return undefined;
    this.position = start + digits.length;
    return Number(digits);
  }

  /** The index, within its list, of the longest name that is next, in any case. */
  name(...lists: (readonly string[])[]): number | undefined {
    let best: { index: number; length: number } | undefined;
    for (const [index, name] of lists.flatMap((names) => [...names.entries()])) {
      const next = this.text.slice(this.position, this.position + name.length);
      if (name.length > (best?.length ?? 0) && next.toLowerCase() === name.toLowerCase()) {
        best = { index, length: name.length };
      }
    }
    this.position += best?.length ?? 0;
    return best?.index;
  }

  /** The offset in `-0500`, `+05:30`, `GMT+2:00`, `Z` or an abbreviation. */
  zoneOffset(): number | undefined {
    const numeric = this.take(NUMERIC_ZONE);
    if (numeric) return toOffset(numeric[1], numeric[2], numeric[3]);
    const word = this.take(WORD)?.[0].toUpperCase() ?? '';
    if (word === 'Z') return 0;
    const hours = ABBREVIATIONS.find(([, names]) => names.split(' ').includes(word))?.[0];
    return hours === undefined ? undefined : hours * HOUR;
  }

  private take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.position;
    const match = sticky.exec(this.text);
    if (match) this.position = sticky.lastIndex;
    return match;
  }
}
