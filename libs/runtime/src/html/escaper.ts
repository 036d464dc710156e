import type { Token } from '../values/markup';
import * as encode from './encodings';
import type { HtmlContext } from './context';
import type { ParserState } from './parser-state';
import { colonIsUnsafe, isSpace } from './tokenizer';

export type DataKind = 'text' | Token['kind'];

export interface Written {
  readonly text: string;
  readonly context: HtmlContext;
}

const BLOCKED_URL = 'about:invalid#blocked';

const AFTER_DATA: Partial<ParserState> = { afterData: true };
const NOT_AFTER_DATA: Partial<ParserState> = { afterData: false };
const IN_VALUE: Partial<ParserState> = { state: 'value', afterData: false };
const QUOTED = new Map(['"', "'", ''].map((quote): [string, Partial<ParserState>] => [quote, { quote }]));

/** For each language, how to encode a text, and how to encode any one character. */
const CODE_ENCODINGS = new Map([
  ['script', [encode.escapeScript, encode.scriptEscape] as const],
  ['style', [encode.escapeStyle, encode.styleEscape] as const],
]);

/**
 * The role that data would play in this context, such as "a tag name", if no encoding can make that safe.
 * Undefined if the data can be escaped.
 */
export function unsafeRole({ parser }: HtmlContext, kind: DataKind): string | undefined {
  switch (parser.state) {
    case 'endTagOpen':
    case 'declaration':
      return 'a tag name';
    // A number may finish a name, as in `<h<% level %>>`, because digits cannot spell `script` or
    // `onclick`. Straight after `<`, a digit is ordinary text.
    case 'tagOpen':
    case 'tagName':
      return kind === 'number' ? undefined : 'a tag name';
    case 'attributeName':
      return kind === 'number' ? undefined : 'an attribute name';
    case 'tag':
    case 'selfClosing':
    case 'afterAttributeName':
      return 'an attribute name';
    default:
      return parser.value === 'document' ? 'the HTML of a srcdoc attribute' : undefined;
  }
}

/** Escapes data for a context that has no `unsafeRole`, and gives the context that follows it. */
export function escapeData(context: HtmlContext, data: string, kind: DataKind): Written {
  const { parser } = context;
  if (parser.state === 'beforeValue') {
    if (data === '') return { text: '', context: context.with(AFTER_DATA) };
    return escapeData(context.with(IN_VALUE), data, kind);
  }
  if (data === '') return { text: '', context };
  const inUrlHead =
    parser.state === 'value' && parser.value === 'url' && parser.url !== 'path' && parser.url !== 'query';
  if (inUrlHead) return escapeUrlHead(context, data);
  const text = kind === 'number' ? data : encodeFor(parser, data, kind);
  return { text, context: context.escaping === 'html' ? context : context.after(text) };
}

/**
 * Changes an author's literal in the two cases where the data before it would alter its meaning: after an
 * empty unquoted value, and where its colon would complete an unsafe scheme. In `href="<% s %>:go()"` with
 * `s` set to `javascript`, the colon becomes `%3A`.
 */
export function adjustLiteral(context: HtmlContext, literal: string): string {
  if (!context.parser.afterData) return literal;
  // Without the quotes, `title=<% '' %> class=x` would take the next attribute as its value.
  if (context.parser.state === 'beforeValue') return isSpace(literal.charAt(0)) ? `""${literal}` : literal;
  return defuseScheme(context, literal);
}

function defuseScheme(context: HtmlContext, text: string): string {
  const colon = text.indexOf(':');
  if (colon < 0 || !colonIsUnsafe(context.after(text.slice(0, colon)).parser)) return text;
  return `${text.slice(0, colon)}%3A${text.slice(colon + 1)}`;
}

function escapeUrlHead(start: HtmlContext, data: string): Written {
  const { parser } = start;
  // The URL is followed as the browser will see it once the attribute is decoded, so without
  // the characters that would end the attribute.
  const decoded = start.with(QUOTED.get('"')!).with(parser.url === 'slash' ? NOT_AFTER_DATA : AFTER_DATA);
  let url = data.includes('"') ? data.replaceAll('"', '%22') : data;
  if (parser.url === 'slash') url = encode.escapeLeadingSlash(url);
  const defused = defuseScheme(decoded, url);
  url = defused !== url && parser.url === 'start' ? BLOCKED_URL : defused;
  const context = decoded.after(url).with(QUOTED.get(parser.quote)!);
  return { text: inAttribute(parser, url), context };
}

function encodeFor(parser: ParserState, data: string, kind: DataKind): string {
  if (parser.state === 'comment') return encode.escapeComment(data);
  if (parser.state === 'rawText') return encodeCode(parser, parser.element, data, kind);
  if (parser.state !== 'value') return encode.escapeHtml(data);
  if (parser.value === 'script' || parser.value === 'style') {
    return inAttribute(parser, encodeCode(parser, parser.value, data, kind));
  }
  const inQuery = parser.value === 'url' && parser.url === 'query';
  return inAttribute(parser, inQuery && kind !== 'urlEncoded' ? encode.percentEncode(data) : data);
}

function encodeCode(parser: ParserState, language: string, data: string, kind: DataKind): string {
  if (language === 'script' && kind === 'json') return encode.escapeJsonInScript(data);
  const [escape, escapeChar] = CODE_ENCODINGS.get(language) ?? [encode.escapeHtml, encode.entity];
  // Plain letters could finish what the author began: `</` + `script`, or `&` + `quot`.
  const finishes = parser.pending !== '' && data.charCodeAt(0) < 128;
  return finishes ? escapeChar(data.charAt(0)) + escape(data.slice(1)) : escape(data);
}

function inAttribute(parser: ParserState, text: string): string {
  return parser.quote ? encode.escapeHtml(text) : encode.escapeUnquoted(text);
}
