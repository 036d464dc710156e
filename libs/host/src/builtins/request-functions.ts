import { Fault, Markup, type Text } from '@samovar/runtime';
import { unescapeBytes } from '../request/parameters';
import { type Charset, LATIN_1, findCharset, requireCharset } from '../response/charsets';
import { charsetNameOf } from '../response/content-type';
import { TemplateRequest } from './beans/request';
import { HttpFunctions } from './http-functions';

/** How each byte is written in a form. */
const ENCODED = Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  if (character === ' ') return '+';
  return /[\w*.-]/.test(character) ? character : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
});

/**
 * The request, the response, the release's files and other hosts.
 * @application HttpContext
 */
export class RequestFunctions extends HttpFunctions {
  private readonly views = new Map<Charset | undefined, TemplateRequest>();

  /**
   * The request that is being served.
   * @param encoding The charset of its parameters, where that is not UTF-8.
   */
  getRequest(encoding?: string): TemplateRequest {
    const charset = encoding === undefined ? undefined : requireCharset(encoding);
    const view = this.views.get(charset) ?? new TemplateRequest(this.exchange.request, this.budget, charset);
    this.views.set(charset, view);
    return view;
  }

  /**
   * Encodes text for a URL's query; null if the charset is unknown. Escaping does this by itself for
   * data in a link, and does not do it twice.
   * @param charset By default the one that the request names, else ISO-8859-1.
   */
  encodeParameter(text: string, charset?: string): Text | null {
    const bytes = this.charsetOr(charset)?.encode(this.scanned(text));
    if (!bytes) return null;
    this.budget.allowString(bytes.reduce((length, byte) => length + ENCODED[byte]!.length, 0));
    return Markup.urlEncoded(
      bytes.toString('latin1').replace(/[^\w*.-]/g, (character) => {
        this.budget.tick();
        return ENCODED[character.charCodeAt(0)]!;
      }),
    );
  }

  /**
   * Decodes text from a URL's query; null if the charset is unknown. A malformed `%` fails the page.
   * @param charset By default the one that the request names, else ISO-8859-1.
   */
  decodeParameter(text: string, charset?: string): string | null {
    const found = this.charsetOr(charset);
    if (!found) return null;
    if (/%(?![\da-f]{2})/i.test(this.scanned(text)))
      throw new Fault('a % is not followed by two hexadecimal digits');
    return text.replace(/[^\x80-\uffff]+/g, (run) => {
      this.budget.tick();
      return /[%+]/.test(run) ? found.decode(unescapeBytes(run)) : run;
    });
  }

  private charsetOr(name: string | undefined): Charset | undefined {
    if (name !== undefined) return findCharset(name);
    const named = charsetNameOf(this.exchange.request.incoming.headers['content-type']);
    return (named === undefined ? undefined : findCharset(named)) ?? LATIN_1;
  }
}
