import { atEnd, atLastLineEnd, atLineEnd, atLineStart, atStart, atWordBoundary } from './anchors';
import { isLineTerminator, not } from './char-sets';
import { parseClass } from './parse-class';
import { PatternReader } from './reader';
import type { Anchor, CharSet, RegexNode, RegexSyntax } from './syntax';

const QUANTIFIER = /([?*+])|\{(\d{1,9})(,)?(\d{1,9})?\}/y;
const BOUNDS = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] } as const;

/** Reads a regular expression in the syntax of `java.util.regex.Pattern`. */
export function parseRegex(pattern: string): RegexSyntax {
  return new Parser(new PatternReader(pattern)).parse();
}

const anchor = (test: Anchor): RegexNode => ({ kind: 'anchor', test });

class Parser {
  private groupCount = 0;
  private readonly groupNames = new Map<string, number>();

  constructor(private readonly reader: PatternReader) {}

  parse(): RegexSyntax {
    const root = this.choice();
    if (!this.reader.atEnd) this.reader.fail('a ) has no (');
    return { root, groupCount: this.groupCount, groupNames: this.groupNames };
  }

  private choice(): RegexNode {
    const items = [this.sequence()];
    while (this.reader.eat('|')) items.push(this.sequence());
    return items.length === 1 ? items[0]! : { kind: 'choice', items };
  }

  private sequence(): RegexNode {
    const { reader } = this;
    const items: RegexNode[] = [];
    for (
      reader.skipIgnored();
      !(reader.atEnd || reader.sees('|') || reader.sees(')'));
      reader.skipIgnored()
    ) {
      const flags = reader.take(/\(\?([imsxudU]*)(?:-([imsxudU]*))?\)/y);
      if (flags) this.changeFlags(flags);
      else items.push(this.quantified(this.atom()));
    }
    return items.length === 1 ? items[0]! : { kind: 'sequence', items };
  }

  private quantified(body: RegexNode): RegexNode {
    const { reader } = this;
    reader.skipIgnored();
    const match = reader.take(QUANTIFIER);
    if (!match) return body;
    const [, symbol, low, comma, high] = match;
    const [min, max] = symbol
      ? BOUNDS[symbol as keyof typeof BOUNDS]
      : [Number(low), comma ? Number(high ?? Infinity) : Number(low)];
    if (max < min) reader.fail('a repetition count is out of order');
    const lazy = reader.eat('?');
    const repeat: RegexNode = { kind: 'repeat', body, min, max, lazy };
    return !lazy && reader.eat('+') ? { kind: 'atomic', body: repeat } : repeat;
  }

  private atom(): RegexNode {
    const { reader } = this;
    const dangling = reader.take(/[?*+{]/y)?.[0];
    if (dangling) reader.fail(`${dangling} has nothing to repeat; write \\${dangling} for the character`);
    if (reader.eat('(')) return this.parenthesised();
    if (reader.eat('[')) return { kind: 'char', set: parseClass(reader) };
    if (reader.eat('.')) return { kind: 'char', set: reader.has('s') ? () => true : not(this.terminators) };
    if (reader.eat('\\R')) return parseRegex('(?>\\r\\n|\\v)').root;
    return this.boundary() ?? this.reference() ?? this.character();
  }

  private character(): RegexNode {
    const read = this.reader.readCharacter();
    return { kind: 'char', set: typeof read === 'number' ? this.reader.range(read, read) : read };
  }

  private boundary(): RegexNode | undefined {
    const multiline = this.reader.has('m');
    switch (this.reader.take(/[$^]|\\[AzZbBG]/y)?.[0]) {
      case '^':
        return anchor(multiline ? atLineStart(this.terminators) : atStart);
      case '$':
        return anchor((multiline ? atLineEnd : atLastLineEnd)(this.terminators));
      case '\\A':
        return anchor(atStart);
      case '\\z':
        return anchor(atEnd);
      case '\\Z':
        return anchor(atLastLineEnd(this.terminators));
      case '\\b':
        return anchor(atWordBoundary);
      case '\\B':
        return anchor((text, position) => !atWordBoundary(text, position));
      case '\\G':
        return { kind: 'previousEnd' };
      default:
        return undefined;
    }
  }

  private reference(): RegexNode | undefined {
    const { reader } = this;
    const match = reader.take(/\\(?:([1-9])|k<(\w+)>)/y);
    if (!match) return undefined;
    const [, digit, name = ''] = match;
    let group = digit
      ? Number(digit)
      : (this.groupNames.get(name) ?? reader.fail(`no group is named ${name}`));
    // Further digits belong to the number for as long as there is such a group.
    while (digit) {
      const next = [...'0123456789'].findIndex((each) => reader.sees(each));
      if (next < 0 || group * 10 + next > this.groupCount) break;
      reader.eat(String(next));
      group = group * 10 + next;
    }
    return { kind: 'reference', group, fold: reader.caseRules?.lower ?? ((code) => code) };
  }

  /** Flags that are set inside a group end with it. */
  private parenthesised(): RegexNode {
    const { reader } = this;
    const outerFlags = reader.flags;
    const node = reader.nested(() => this.group());
    if (!reader.eat(')')) reader.fail('a ( is not closed');
    reader.flags = outerFlags;
    return node;
  }

  private group(): RegexNode {
    const { reader } = this;
    const look = reader.take(/\?(<)?([=!])/y);
    if (look) return { kind: look[1] ? 'behind' : 'ahead', negated: look[2] === '!', body: this.choice() };
    if (reader.eat('?>')) return { kind: 'atomic', body: this.choice() };
    const flags = reader.take(/\?([imsxudU]*)(?:-([imsxudU]*))?:/y);
    if (flags) {
      this.changeFlags(flags);
      return this.choice();
    }
    const group = ++this.groupCount;
    const name = reader.take(/\?<([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    if (name && this.groupNames.has(name)) reader.fail(`two groups are named ${name}`);
    if (name) this.groupNames.set(name, group);
    return { kind: 'group', group, body: this.choice() };
  }

  private changeFlags([, on = '', off = '']: RegExpExecArray): void {
    this.reader.flags = [...new Set(this.reader.flags + on)].filter((flag) => !off.includes(flag)).join('');
  }

  private get terminators(): CharSet {
    return this.reader.has('d') ? (code) => code === 0x0a : isLineTerminator;
  }
}
