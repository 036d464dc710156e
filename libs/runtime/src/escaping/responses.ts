import { CalendarEncoder } from '../encoders/calendar';
import { CsvEncoder } from '../encoders/csv';
import type { Encoder } from '../encoders/encoder';
import { EventStreamEncoder } from '../encoders/event-stream';
import { JsonEncoder } from '../encoders/json';
import { HTML, XHTML, XML } from '../html/markup-language';
import type { Context } from './context';
import { SCRIPT_RESPONSE } from './script';
import { STYLE } from './style';
import { VERBATIM, VERBATIM_JSON } from './verbatim';

/** How the data in a type of response is kept from adding structure. */
export interface ResponseLanguage {
  /** The context in which the response begins. */
  readonly start: Context;
  /** Makes the encoder that the response goes through in a strict site. */
  readonly encoder?: () => Encoder;
}

export const HTML_RESPONSE: ResponseLanguage = { start: HTML };
const TEXT_RESPONSE: ResponseLanguage = { start: VERBATIM };

/** The first pattern that matches a type decides. */
const LANGUAGES: readonly (readonly [RegExp, ResponseLanguage])[] = [
  [/^(?:application\/xhtml|image\/svg)\+xml$/, { start: XHTML }],
  [/[/+]xml$|^text\/(?:xsl|vnd\.wap\.wml)$/, { start: XML }],
  [/\/(?:x-)?(?:java|ecma|j|live)script[\d.]*$/, { start: SCRIPT_RESPONSE }],
  [/^text\/css$/, { start: STYLE }],
  [/[/+](?:x-)?(?:nd)?jsonl?$/, { start: VERBATIM_JSON, encoder: () => new JsonEncoder() }],
  [/\/(?:x-)?(?:csv|comma-separated-values)$/, { start: VERBATIM, encoder: () => new CsvEncoder(',;') }],
  [/^text\/(?:tab-separated-values|tsv)$/, { start: VERBATIM, encoder: () => new CsvEncoder('\t') }],
  [
    /^text\/(?:calendar|vcard|x-vcard|x-vcalendar)$/,
    { start: VERBATIM, encoder: () => new CalendarEncoder() },
  ],
  [/^text\/event-stream$/, { start: VERBATIM, encoder: () => new EventStreamEncoder() }],
  // Browsers or office programs may read these as HTML.
  [/html|^(?:multipart|message|unknown)\/|\/(?:unknown|vnd\.ms-excel|(?:vnd\.)?ms-?word)$/, HTML_RESPONSE],
  [/^[\w.+-]+\/[\w.+-]+$/, TEXT_RESPONSE],
];

/** The language of a `Content-Type`. One that is malformed is taken for HTML, as a browser may take it. */
export function languageOf(contentType: string): ResponseLanguage {
  // A browser takes the last of several types: `text/plain; a=b, text/html` is HTML.
  if (contentType.includes(',')) return HTML_RESPONSE;
  const essence = contentType.split(';', 1)[0]!.trim().toLowerCase();
  return LANGUAGES.find(([pattern]) => pattern.test(essence))?.[1] ?? HTML_RESPONSE;
}
