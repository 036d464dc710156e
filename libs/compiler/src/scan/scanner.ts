import type { DiagnosticCode } from '../diagnostics/catalogue';
import type { Reporter } from '../diagnostics/diagnostic';
import { NUMBER_LIKE, readNumber } from './numbers';
import { KEYWORDS, type NumberValue, type Token, type Trivia } from './token';
import { DecodedSource } from './unicode-escapes';

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_$]*/uy;
const SYMBOL = /\.\.\.|<=>|\.\.|##|=>|==|!=|<=|>=|\*\.(?!\.)|[(){}[\];,:?.#=<>&+\-*/%]/y;
const FOREIGN = /&&|\|\||\?\?|===|!==|!(?!=)|\+\+|[-+*/&]=(?![=>])/y;
/** JavaScript's template literal, or a placeholder of one. */
const INTERPOLATION = /`[^`\n]*`|\$\{[^{}\n]*\}/y;

/** For each operator of another language: the advice to give, and the Tea operator to parse in its place. */
const FOREIGN_ADVICE = new Map<string, readonly [advice: string, standIn?: string]>([
  ['&&', ['Write `and`.', 'and']],
  ['||', ['Write `or`.', 'or']],
  ['!', ['Write `not`.', 'not']],
  ['===', ['Write `==`.', '==']],
  ['!==', ['Write `!=`.', '!=']],
  ['++', ['Write `n = n + 1`.']],
  ['??', ['Write `a ?: b`, which also replaces an empty string, zero and false.']],
]);

const ESCAPES = new Map(
  Object.entries({ 0: '\0', b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', '\\': '\\', "'": "'", '"': '"' }),
);

export interface Scanned {
  /** Ends with an `end` token. */
  readonly tokens: readonly Token[];
  readonly trivia: readonly Trivia[];
}

export function isName(text: string): boolean {
  NAME.lastIndex = 0;
  return NAME.exec(text)?.[0] === text && !KEYWORDS.has(text);
}

export function scan(reporter: Reporter): Scanned {
  return new Scanner(reporter).run();
}

class Scanner {
  private readonly tokens: Token[] = [];
  private readonly trivia: Trivia[] = [];
  private readonly source: string;
  private readonly decoded: DecodedSource;
  private readonly code: string;
  /** An offset into `code`. */
  private at = 0;

  constructor(private readonly reporter: Reporter) {
    this.source = reporter.source.text;
    this.decoded = new DecodedSource(this.source);
    this.code = this.decoded.text;
  }

  run(): Scanned {
    this.textRegion();
    while (this.at < this.code.length) this.codeToken();
    const end = this.tokens.at(-1)?.end ?? 0;
    this.tokens.push({ kind: 'end', text: '', start: end, end });
    return { tokens: this.tokens, trivia: this.trivia };
  }

  /** Text has no escapes, so it is read from the source itself. */
  private textRegion(): void {
    const start = this.decoded.toSource(this.at);
    const tag = this.source.indexOf('<%', start);
    let end = tag < 0 ? this.source.length : tag;
    if (tag < 0) while (end > start && this.source.charCodeAt(end - 1) <= 0x20) end--;
    if (end > start) this.tokens.push({ kind: 'text', text: this.source.slice(start, end), start, end });
    this.at = tag < 0 ? this.code.length : this.decoded.fromSource(tag);
    if (tag < 0) return;
    const open = this.at;
    this.skip('tag', open + 2);
    if (this.code[this.at] === '=') {
      this.at++;
      this.report(
        'foreign-syntax',
        open,
        'Tea has no `<%=`. Write `<% value %>`: an expression prints itself.',
      );
    }
  }

  private codeToken(): void {
    const { code, at: start } = this;
    const char = code[start]!;
    if (char <= ' ' || char === '\u00a0') this.at++;
    else if (char === "'" || char === '"') this.string(char);
    else if (char >= '0' && char <= '9') this.number();
    else if (this.take(NAME)) {
      const name = code.slice(start, this.at);
      this.push(KEYWORDS.has(name) ? 'keyword' : 'name', start, name);
    } else if (!this.tagOrComment()) this.symbol();
  }

  private tagOrComment(): boolean {
    const { code, at: start } = this;
    switch (code.slice(start, start + 2)) {
      case '%>':
        this.skip('tag', start + 2);
        this.textRegion();
        return true;
      case '<%':
        this.skip('tag', start + 2);
        this.report('tag-in-code', start, 'This is code already. Is a `%>` missing before it?');
        return true;
      case '//': {
        const end = code.indexOf('\n', start);
        this.skip('comment', end < 0 ? code.length : end);
        return true;
      }
      case '/*': {
        const end = code.indexOf('*/', start + 2);
        this.at += 2;
        if (end < 0) this.report('unterminated-comment', start, 'This comment has no `*/`.');
        this.at = start;
        this.skip('comment', end < 0 ? code.length : end + 2);
        return true;
      }
      default:
        return false;
    }
  }

  private symbol(): void {
    const { code, at: start } = this;
    if (this.take(FOREIGN)) {
      const written = code.slice(start, this.at);
      const [advice, standIn] = FOREIGN_ADVICE.get(written) ?? [`Write \`x = x ${written[0]} y\`.`];
      this.report('foreign-syntax', start, `Tea has no \`${written}\`. ${advice}`);
      this.push(
        standIn === undefined ? 'invalid' : KEYWORDS.has(standIn) ? 'keyword' : 'symbol',
        start,
        standIn,
      );
    } else if (this.take(SYMBOL)) {
      this.push('symbol', start);
    } else if (this.take(INTERPOLATION)) {
      const advice = "Join text and values with `&`: `'Hello, ' & name`.";
      this.report('foreign-syntax', start, `Tea has no backticks and no \`\${}\`. ${advice}`);
      this.push('invalid', start);
    } else {
      const point = code.codePointAt(start)!;
      this.at += point > 0xffff ? 2 : 1;
      const number = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
      const char = code.slice(start, this.at);
      const advice = '‘’“”'.includes(char) ? ' Strings take straight quotes.' : '';
      this.report('unknown-character', start, `\`${char}\` (${number}) has no meaning in code.${advice}`);
      this.push('invalid', start);
    }
  }

  private number(): void {
    const start = this.at;
    this.take(NUMBER_LIKE);
    const text = this.code.slice(start, this.at);
    const value = readNumber(text);
    if (typeof value === 'string')
      this.report('bad-number', start, `The number \`${text.slice(0, 40)}\` is ${value}.`);
    this.push(
      typeof value === 'string' ? 'invalid' : 'number',
      start,
      text,
      typeof value === 'string' ? undefined : value,
    );
  }

  private string(quote: string): void {
    const { code } = this;
    const start = this.at++;
    let text = '';
    let plainFrom = this.at;
    for (let char = code[this.at]; char !== quote; char = code[this.at]) {
      if (char === undefined || char === '\n') {
        this.report('unterminated-string', start, `This string has no closing ${quote} on its line.`);
        return this.push('invalid', start);
      }
      const backslash = this.at++;
      if (char !== '\\' || this.at === code.length || code[this.at] === '\n') continue;
      const letter = code[this.at++]!;
      const escaped = ESCAPES.get(letter);
      if (escaped === undefined) {
        this.report(
          'bad-escape',
          backslash,
          `\`\\${letter}\` is no escape. For a backslash, write \`\\\\\`.`,
        );
      }
      text += code.slice(plainFrom, backslash) + (escaped ?? letter);
      plainFrom = this.at;
    }
    text += code.slice(plainFrom, this.at++);
    this.push('string', start, text);
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.code)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private push(
    kind: Token['kind'],
    start: number,
    text = this.code.slice(start, this.at),
    number?: NumberValue,
  ): void {
    this.tokens.push({
      kind,
      text,
      start: this.decoded.toSource(start),
      end: this.decoded.toSource(this.at),
      number,
    });
  }

  private skip(kind: Trivia['kind'], to: number): void {
    this.trivia.push({ kind, start: this.decoded.toSource(this.at), end: this.decoded.toSource(to) });
    this.at = to;
  }

  private report(code: DiagnosticCode, start: number, message: string): void {
    this.reporter.report(
      code,
      { start: this.decoded.toSource(start), end: this.decoded.toSource(this.at) },
      message,
    );
  }
}
