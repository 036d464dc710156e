/**
 * A colon after a letter or a digit is literal text, as in `/teas:search` and `/at/12:30`. Splitting on
 * this gives literal text and parameters' names in turn.
 */
const PARAMETER = /(?<![A-Za-z\d]):([A-Za-z_$][\w$]*)/;

/** One segment of a URL pattern, such as `contacts`, `:id` or `sitemap-:n.xml`. */
export class Segment {
  readonly names: readonly string[];
  /** The text before, between and after the parameters. */
  readonly literals: readonly string[];

  constructor(text: string) {
    const parts = text.split(PARAMETER);
    this.literals = parts.filter((_, index) => index % 2 === 0);
    this.names = parts.filter((_, index) => index % 2 === 1);
  }

  get kind(): 'literal' | 'mixed' | 'parameter' {
    if (this.names.length === 0) return 'literal';
    return this.literals.join('') === '' ? 'parameter' : 'mixed';
  }

  get isWellFormed(): boolean {
    return !this.literals[0]!.startsWith(':') && !this.literals.some((literal) => /[*?]/.test(literal));
  }

  /**
   * Gives each parameter's name and value, or null. No value is empty, and earlier ones take what they
   * can: `:name.:ending` reads `a.tar.gz` as `a.tar` and `gz`. It scans once, whatever a visitor sends.
   */
  match(text: string): [name: string, value: string][] | null {
    const { names, literals } = this;
    if (names.length === 0) return text === literals[0] ? [] : null;
    if (!text.startsWith(literals[0]!) || !text.endsWith(literals.at(-1)!)) return null;

    const found: [string, string][] = [];
    let end = text.length - literals.at(-1)!.length;
    for (let index = names.length - 1; index >= 0; index--) {
      const before = literals[index]!;
      const at = index === 0 ? 0 : text.lastIndexOf(before, end - before.length - 1);
      if (at < 0 || at + before.length >= end) return null;
      found.unshift([names[index]!, text.slice(at + before.length, end)]);
      end = at;
    }
    return found;
  }
}
