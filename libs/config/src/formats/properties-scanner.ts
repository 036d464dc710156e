import { SamovarError } from '@samovar/common';

const ESCAPES = new Map([
  ['t', '\t'],
  ['n', '\n'],
  ['r', '\r'],
  ['f', '\f'],
  ['0', '\0'],
]);

const LOOK_AHEAD = 1024;

const isWhitespace = (character: string): boolean => character <= ' ';
const isBlank = (character: string): boolean => character <= ' ' && character !== '\n';

/** The tokens of an enhanced properties file. */
export class PropertiesScanner {
  line = 1;
  private position = 0;
  private readonly text: string;
  /** Line breaks that were written `\u000a`, and so are not lines of the file. */
  private readonly encodedBreaks = new Set<number>();

  constructor(
    source: string,
    private readonly file: string,
  ) {
    let removed = 0;
    this.text = source
      .replace(/\r\n?/g, '\n')
      .replace(/\\\\|\\u([0-9a-fA-F]{4})/g, (escape, hex: string | undefined, index: number) => {
        if (hex === undefined) return escape;
        const character = String.fromCharCode(parseInt(hex, 16));
        if (character === '\n') this.encodedBreaks.add(index - removed);
        removed += escape.length - 1;
        return character;
      });
  }

  /** Passes whitespace and comments; false at the end of the file. */
  skipToToken(): boolean {
    this.skipWhitespace();
    while (this.at('#!')) {
      this.skipWhile((character) => character !== '\n');
      this.skipWhitespace();
    }
    return !this.ended;
  }

  /** Passes what divides a key from its value; false if the key has none. */
  skipToValue(): boolean {
    this.skipBlanks();
    if (!this.take('=') && !this.take(':')) return !this.ended && !this.at('\n{}#!');
    this.skipBlanks();
    return true;
  }

  skipWhitespace(): void {
    this.skipWhile(isWhitespace);
  }

  take(character: string): boolean {
    if (!this.at(character)) return false;
    this.next();
    return true;
  }

  /** A quoted key or value, if one starts here. */
  quoted(): string | undefined {
    if (!this.at(`"'`)) return undefined;
    const place = { file: this.file, line: this.line };
    const quote = this.next();
    let token = '';
    while (!this.take(quote)) {
      if (this.ended) throw new SamovarError(`this ${quote} is never closed`, { place });
      token += this.character({ dropIndent: false });
    }
    return token;
  }

  bareKey(): string {
    let token = '';
    while (!this.ended && !this.at('=:{}') && !isWhitespace(this.peek())) {
      token += this.character({ dropIndent: true });
    }
    return token;
  }

  /** Runs to the end of the line or a brace, but the braces of a `${reference}` are part of it. */
  bareValue(): string {
    let token = '';
    let references = 0;
    while (!this.ended && !this.at('\n')) {
      if (this.text.startsWith('${', this.position)) {
        token += this.next();
        references++;
      } else if (this.at('{}') && references === 0) break;
      else if (this.at('}')) references--;
      token += this.character({ dropIndent: true });
    }
    return token;
  }

  /** Looks ahead without moving. */
  restOfLine(): string {
    return /^.*/.exec(this.text.slice(this.position, this.position + LOOK_AHEAD))![0];
  }

  /** One character, or what one escape stands for. */
  private character({ dropIndent }: { dropIndent: boolean }): string {
    const character = this.next();
    if (character !== '\\') return character;
    const escaped = this.next();
    if (escaped !== '\n') return ESCAPES.get(escaped) ?? escaped;
    if (dropIndent) this.skipWhile(isBlank);
    return '';
  }

  private skipBlanks(): void {
    this.skipWhile(isBlank);
    while (this.text.startsWith('\\\n', this.position)) this.character({ dropIndent: true });
  }

  private skipWhile(matches: (character: string) => boolean): void {
    while (!this.ended && matches(this.peek())) this.next();
  }

  private get ended(): boolean {
    return this.position >= this.text.length;
  }

  private at(characters: string): boolean {
    return !this.ended && characters.includes(this.peek());
  }

  private peek(): string {
    return this.text.charAt(this.position);
  }

  private next(): string {
    const character = this.peek();
    if (character === '\n' && !this.encodedBreaks.has(this.position)) this.line++;
    this.position++;
    return character;
  }
}
