import {
  Fault,
  Markup,
  type Message,
  type MessageCases,
  type MessagePart,
  Real,
  type Render,
  type Text,
  isDate,
  isNumber,
} from '@samovar/runtime';
import { LRUCache } from 'lru-cache';

/** Whose conventions a message follows. */
export interface MessageStyle {
  /** The language of the text, whose plural rules apply. */
  readonly language: string;
  /** The locale of numbers and dates. */
  readonly locale: string;
  timeZone(): string;
}

type Placeholder = Exclude<MessagePart, string>;

/** Intl's objects are slow to make, so the latest are kept. */
const formats = new LRUCache<string, object>({ max: 1_000 });

/** The runtime keeps on each piece of markup what it learns from printing it, so a message keeps its pieces. */
const markups = new WeakMap<Message, readonly (Markup | Placeholder)[]>();

function intl<Options, Format extends object>(
  Kind: new (tag: string, options: Options) => Format,
  tag: string,
  options: Options,
): Format {
  const key = `${Kind.name} ${tag} ${JSON.stringify(options)}`;
  let format = formats.get(key) as Format | undefined;
  if (!format) formats.set(key, (format = new Kind(tag, options)));
  return format;
}

/** Fills in one message. Its text becomes markup, and its arguments stay data. */
export class MessageWriter {
  constructor(
    private readonly render: Render,
    private readonly key: string,
    private readonly values: ReadonlyMap<unknown, unknown> | undefined,
    private readonly style: MessageStyle,
  ) {}

  write(message: Message): Text {
    let parts = markups.get(message);
    if (!parts)
      markups.set(
        message,
        (parts = message.map((part) => (typeof part === 'string' ? Markup.raw(part) : part))),
      );
    this.render.budget.tick(parts.length);
    const texts = parts.map((part) => (part instanceof Markup ? part : this.fill(part)));
    return texts.length === 0 ? '' : texts.reduce((left, right) => this.render.join(left, right));
  }

  private fill(part: Placeholder): Text {
    const { render, style } = this;
    if (!this.values?.has(part.argument)) this.refuse(part, 'is missing');
    const value = this.values.get(part.argument);
    switch (part.kind) {
      case 'value':
        // A map literal that holds one real turns its whole numbers into reals too.
        return render.formats.markup(
          value instanceof Real && Number.isInteger(value.value) ? value.value : value,
        );
      case 'number': {
        const number = this.numberIn(part, value);
        const shown =
          part.offset || part.scale ? (Number(number) - (part.offset ?? 0)) * (part.scale ?? 1) : number;
        return intl(Intl.NumberFormat, style.locale, part.options).format(shown);
      }
      case 'date':
        if (!isDate(value)) this.refuse(part, 'must be a date');
        return intl(Intl.DateTimeFormat, style.locale, {
          ...part.options,
          timeZone: style.timeZone(),
        }).format(value);
      case 'select':
        return this.choose(part.cases, render.plainText(value));
      default: {
        const number = Number(this.numberIn(part, value));
        const category = intl(Intl.PluralRules, style.language, { type: part.kind }).select(
          number - part.offset,
        );
        return this.choose(part.cases, `=${number}`, category);
      }
    }
  }

  private choose(cases: MessageCases, ...selectors: string[]): Text {
    const chosen = [...selectors, 'other']
      .map((wanted) => cases.find(([selector]) => selector === wanted))
      .find(Boolean);
    return this.write(chosen![1]);
  }

  private numberIn(part: Placeholder, value: unknown): number | bigint {
    if (!isNumber(value)) this.refuse(part, 'must be a number');
    // A float's own digits are fewer than those of the double that holds it.
    return value instanceof Real ? Number(String(value)) : value;
  }

  private refuse({ argument }: Placeholder, problem: string): never {
    throw new Fault(`the argument ${argument} of the message ${JSON.stringify(this.key)} ${problem}`);
  }
}
