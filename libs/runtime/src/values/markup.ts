import type { Context } from '../escaping/context';
import type { NumberFormatter } from './formats';
import type { AnyNumber } from './numbers';

/** A `String` at run time. A bare string is data; `Markup` remembers which of its parts are not. */
export type Text = string | Markup;

export abstract class Markup {
  /** The characters, with nothing escaped. */
  abstract readonly text: string;

  /** Trusts `text` as if the template's author had written it. */
  static raw(text: string): Markup {
    return new Literal(text);
  }

  /** Markup that is complete in itself, such as what a block printed. */
  static fragment(source: Text): Text {
    return source instanceof Fragment || textOf(source) === '' ? source : new Fragment(source);
  }

  /** Valid JSON: a value in a script, and data anywhere else. */
  static json(text: string): Markup {
    return new Token('json', text);
  }

  /** Data that is already percent-encoded, and so is not encoded again in a URL. */
  static urlEncoded(text: string): Markup {
    return new Token('urlEncoded', text);
  }

  /** Data that is already encoded for a language, and so is not encoded again in it. */
  static encoded(kind: 'escapedHtml' | 'csv' | 'calendar', text: string): Markup {
    return new Token(kind, text);
  }

  toString(): string {
    return this.text;
  }
}

/**
 * Text that the template's author wrote. `Output` caches here its UTF-8 and the contexts before
 * (`from`) and after (`to`) it when it was last printed, so that it need not be parsed again.
 */
export class Literal extends Markup {
  from: Context | null = null;
  to: Context | null = null;
  /** Earlier pairs of `from` and `to`, for a literal that is printed in several contexts. */
  transitions: Map<Context, Context> | null = null;
  byteLength = -1;
  /** A short literal's UTF-8, eight bytes to a number. */
  words: number[] | null = null;
  /** A long literal's UTF-8. */
  bytes: Uint8Array | null = null;

  constructor(readonly text: string) {
    super();
  }
}

/** Data with a known alphabet, which some contexts need not escape: JSON in a script, for example. */
export class Token extends Markup {
  constructor(
    readonly kind: 'number' | 'json' | 'urlEncoded' | 'escapedHtml' | 'csv' | 'calendar',
    readonly text: string,
  ) {
    super();
  }
}

/** A number under a format. Its `text` is for people, and a machine gets it without grouping and with a point. */
export class FormattedNumber extends Token {
  constructor(
    text: string,
    private readonly value: AnyNumber,
    private readonly formatter: NumberFormatter,
  ) {
    super('number', text);
  }

  get plainText(): string {
    return this.formatter.formatPlain(this.value);
  }
}

/**
 * Markup that is complete in itself: a captured block, an `Html` value or the result of `raw`. Unlike a
 * literal, it cannot end the attribute in which it is printed.
 */
export class Fragment extends Markup {
  readonly text: string;

  constructor(readonly source: Text) {
    super();
    this.text = textOf(source);
  }
}

/** The result of `&`: a rope, so that building a string in a loop stays linear. */
export class Joined extends Markup {
  readonly text: string;
  readonly startsWithData: boolean;
  readonly endsWithData: boolean;

  constructor(
    readonly left: Text,
    readonly right: Text,
  ) {
    super();
    this.text = textOf(left) + textOf(right);
    this.startsWithData = startsWithData(left);
    this.endsWithData = endsWithData(right);
  }
}

function startsWithData(text: Text): boolean {
  return text instanceof Joined ? text.startsWithData : !(text instanceof Literal);
}

function endsWithData(text: Text): boolean {
  return text instanceof Joined ? text.endsWithData : !(text instanceof Literal);
}

/** The literals and data of a text, in order. It has a stack of its own, since a loop can make a rope very deep. */
export function* leavesOf(text: Text): Generator<Text> {
  const waiting = [text];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    if (part instanceof Joined) waiting.push(part.right, part.left);
    else if (part instanceof Fragment) waiting.push(part.source);
    else yield part;
  }
}

export function textOf(text: Text): string {
  return typeof text === 'string' ? text : text.text;
}

/** Turns markup into a bare string, which will be escaped as data. Any other value is unchanged. */
export function plain<T>(value: T | Markup): T | string {
  return value instanceof Markup ? value.text : value;
}

export function join(left: Text, right: Text): Text {
  if (typeof left === 'string' && typeof right === 'string') return left + right;
  // Dropping empty parts keeps a rope's size in proportion to its text, which the limits bound.
  // Empty data beside markup stays: it may be the whole of an unquoted attribute's value.
  const leftIsEmpty = textOf(left).length === 0;
  const rightIsEmpty = textOf(right).length === 0;
  if (leftIsEmpty && rightIsEmpty) return left instanceof Literal ? right : left;
  if (leftIsEmpty && (left instanceof Literal || startsWithData(right))) return right;
  if (rightIsEmpty && (right instanceof Literal || endsWithData(left))) return left;
  return new Joined(left, right);
}
