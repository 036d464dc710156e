import {
  type MessageFormatElement,
  type PluralElement,
  type SelectElement,
  TYPE,
  parse,
} from '@formatjs/icu-messageformat-parser';
import type { Message, MessageCases, MessagePart } from '@samovar/runtime';

/** What is wrong with a message, as the end of a sentence. */
export class BadMessage extends Error {}

/**
 * FormatJS gives `<` and `>` meanings that ICU does not: it would take the `'>` of `<a href='/'>` for the
 * start of a quotation. So they are hidden from it behind two code points that are never characters.
 */
const [LESS, GREATER] = ['\ufdd0', '\ufdd1'];

const NUMBER_STYLES = new Map<string, Intl.NumberFormatOptions>([
  ['integer', { maximumFractionDigits: 0 }],
  ['percent', { style: 'percent' }],
]);
const DATE_STYLES = ['short', 'medium', 'long', 'full'] as const;

const PLURAL_SELECTOR = /^(zero|one|two|few|many|other|=-?\d+)$/;

/** Compiles an ICU message. @throws BadMessage */
export function compileMessage(text: string, tag: string): Message {
  let elements: MessageFormatElement[];
  try {
    elements = parse(text.replaceAll('<', LESS).replaceAll('>', GREATER), { locale: new Intl.Locale(tag) });
  } catch (error) {
    // The parser's errors are constants such as `MISSING_OTHER_CLAUSE`.
    const reason = (error as Error).message.replace(/^[A-Z_]+$/, (name) =>
      name.toLowerCase().replaceAll('_', ' '),
    );
    throw new BadMessage(`is not in ICU's syntax: ${reason}`);
  }
  return partsOf(elements);
}

/** The names of the arguments that a message uses. */
export function argumentsOf(message: Message): string[] {
  return message.flatMap((part) => {
    if (typeof part === 'string') return [];
    return [part.argument, ...('cases' in part ? part.cases.flatMap(([, inner]) => argumentsOf(inner)) : [])];
  });
}

/** @param plural the element whose number `#` stands for */
function partsOf(elements: readonly MessageFormatElement[], plural?: PluralElement): Message {
  return elements.map((element): MessagePart => {
    if (element.type === TYPE.pound)
      return { kind: 'number', argument: plural!.value, options: {}, offset: plural!.offset };
    const { value: argument } = element;
    switch (element.type) {
      case TYPE.argument:
        return { kind: 'value', argument };
      case TYPE.number:
        return { kind: 'number', argument, ...numberStyle(element.style) };
      case TYPE.date:
      case TYPE.time:
        return {
          kind: 'date',
          argument,
          options: dateStyle(element.style, element.type === TYPE.date ? 'date' : 'time'),
        };
      case TYPE.select:
        return { kind: 'select', argument, cases: casesOf(element, plural) };
      case TYPE.plural: {
        const stray = Object.keys(element.options).find((selector) => !PLURAL_SELECTOR.test(selector));
        if (stray)
          throw new BadMessage(
            `has the plural case \`${stray}\`. Use zero, one, two, few, many, other or \`=N\``,
          );
        return {
          kind: element.pluralType ?? 'cardinal',
          argument,
          offset: element.offset,
          cases: casesOf(element, element),
        };
      }
      default:
        return element.value.replaceAll(LESS, '<').replaceAll(GREATER, '>');
    }
  });
}

function casesOf({ options }: SelectElement | PluralElement, plural?: PluralElement): MessageCases {
  return Object.entries(options).map(([selector, { value }]) => [selector, partsOf(value, plural)]);
}

type Style = string | { readonly parsedOptions: object } | null | undefined;

function numberStyle(style: Style): { options: Intl.NumberFormatOptions; scale?: number } {
  if (typeof style !== 'string') {
    const { scale, ...options } = (style?.parsedOptions ?? {}) as Intl.NumberFormatOptions & {
      scale?: number;
    };
    return { options: accepted(Intl.NumberFormat, options), scale };
  }
  const options = NUMBER_STYLES.get(style);
  if (options) return { options };
  throw new BadMessage(
    `has the number style \`${style}\`. Use integer, percent, or a skeleton such as \`::currency/EUR\``,
  );
}

function dateStyle(style: Style, part: 'date' | 'time'): Intl.DateTimeFormatOptions {
  if (typeof style === 'object' && style) return accepted(Intl.DateTimeFormat, style.parsedOptions);
  const length = DATE_STYLES.find((each) => each === (style ?? 'medium'));
  if (length) return { [`${part}Style`]: length };
  throw new BadMessage(
    `has the ${part} style \`${style}\`. Use ${DATE_STYLES.join(', ')}, or a skeleton such as \`::yMMMd\``,
  );
}

/** Tries a skeleton's options, so that a bad one fails the compile and not a page. */
function accepted<Options>(
  Format: new (tag: string, options: Options) => unknown,
  options: Options,
): Options {
  try {
    new Format('en', options);
    return options;
  } catch (error) {
    throw new BadMessage(`has a skeleton that cannot be used: ${(error as Error).message}`);
  }
}
