import { type ParserState, IN_TEXT } from './parser-state';
import { step } from './tokenizer';

const ASCII = 128;

/**
 * How `Output` escapes data in a context. `html` and `none` have fast paths, because data cannot change the
 * context there.
 */
export type Escaping = 'html' | 'none' | 'special';

/**
 * The HTML context of the next character of a page, which decides how data is escaped. After
 * `<a href="/find?q=`, for example, it is the query of a URL in a double-quoted attribute.
 *
 * A context is an interned `ParserState`, so contexts compare by identity. Each caches its transitions, so
 * following the HTML costs one array look-up for each character.
 */
export class HtmlContext {
  private static readonly known = new Map<string, HtmlContext>();

  static readonly TEXT = HtmlContext.at(IN_TEXT);
  /** Escaping is off. */
  static readonly UNESCAPED = new HtmlContext(IN_TEXT, 'none', true);
  /** Output is being captured, to be escaped when it is printed. */
  static readonly RECORDING = new HtmlContext(IN_TEXT, 'special', true);

  private readonly next = new Array<HtmlContext | undefined>(ASCII + 1).fill(undefined);
  private readonly variants = new Map<Partial<ParserState>, HtmlContext>();

  private constructor(
    readonly parser: ParserState,
    readonly escaping: Escaping,
    private readonly fixed = false,
  ) {}

  static at(parser: ParserState): HtmlContext {
    const { state, element, pending, value, quote, url, isUrlList, afterData, scriptNesting } = parser;
    const key = [state, element, pending, value, quote, url, isUrlList, afterData, scriptNesting].join('|');
    let context = HtmlContext.known.get(key);
    if (!context)
      HtmlContext.known.set(
        key,
        (context = new HtmlContext(parser, takesHtmlEscapes(parser) ? 'html' : 'special')),
      );
    return context;
  }

  /** This context with some fields changed. `change` must be a constant: it is the key of a cache. */
  with(change: Partial<ParserState>): HtmlContext {
    let context = this.variants.get(change);
    if (!context) this.variants.set(change, (context = HtmlContext.at({ ...this.parser, ...change })));
    return context;
  }

  after(text: string): HtmlContext {
    return this.fixed ? this : HtmlContext.follow(this, text);
  }

  private static follow(start: HtmlContext, text: string): HtmlContext {
    let context = start;
    for (let i = 0; i < text.length; i++) {
      // No character beyond ASCII means anything to the tokenizer.
      const code = Math.min(text.charCodeAt(i), ASCII);
      context = context.next[code] ??= HtmlContext.at(
        step(context.parser, String.fromCharCode(code).toLowerCase()),
      );
    }
    return context;
  }
}

function takesHtmlEscapes({ state, element, pending, value, quote, url }: ParserState): boolean {
  if (state === 'text' || state === 'bogusComment') return true;
  if (state === 'rawText') return pending === '' && (element === 'title' || element === 'textarea');
  return state === 'value' && quote !== '' && (value === 'plain' || (value === 'url' && url === 'path'));
}
