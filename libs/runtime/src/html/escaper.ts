import type { Context } from '../escaping/context';
import type { Data, Written } from '../escaping/language';
import { upTo } from '../escaping/scanning';
import { isScript, scriptEscape } from '../escaping/script';
import { isStyle, styleEscape } from '../escaping/style';
import { entity, escapeCommentEnds, escapeHtml, escapeUnquoted, replacing, unescapeHtml } from './encodings';
import { type ParserState, isXml } from './parser-state';
import * as xml from './xml';

type MarkupContext = Context<ParserState>;

const AFTER_EMPTY_DATA: Partial<ParserState> = { afterData: true };
const IN_VALUE: Partial<ParserState> = { state: 'value', afterData: false };
const BEGUN_DIRECTIVE: Partial<ParserState> = { value: 'plain' };
const WHOLE_DIRECTIVE: Partial<ParserState> = { value: 'plain', inner: null };
const NOTHING_PENDING: Partial<ParserState> = { pending: '' };

const VALUE_ENDS = new Map([
  ['"', /\s*"/],
  ["'", /\s*'/],
  ['', /[\s>]/],
]);

/** A client's template engine reads the text of its script before any entity is decoded. */
const escapeBraces = replacing(/[{}]/g, entity);

export function escapeInMarkup(context: MarkupContext, data: Data): Written | null {
  const parser = context.state;
  if (parser.state === 'beforeValue') {
    if (data.text === '') return { text: '', context: context.with(AFTER_EMPTY_DATA) };
    return escapeInMarkup(context.with(IN_VALUE), data);
  }
  if (data.kind === 'escapedHtml' && decodesOnce(parser)) {
    return escapeInMarkup(context, { ...data, kind: 'text', text: unescapeHtml(data.text) });
  }
  if (parser.inner && parser.state !== 'afterAttributeName')
    return escapeThroughInner(context, parser.inner, data);
  if (data.text === '') return { text: '', context };
  const text = encode(parser, data.text);
  return { text, context: parser.state === 'cdata' ? context.with(NOTHING_PENDING) : context.after(text) };
}

/** Whether the reader of this place gets text, as opposed to HTML that it will decode again. */
function decodesOnce({ state, value, inner }: ParserState): boolean {
  if (state !== 'value') return state !== 'cdata' && !inner;
  return value !== 'document' && !(inner && isScript(inner));
}

/** Escapes data for the language inside the markup, and then the result for the markup. */
function escapeThroughInner(context: MarkupContext, inner: Context, data: Data): Written | null {
  const parser = context.state;
  const next = parser.state === 'value' ? upTo(data.next, VALUE_ENDS.get(parser.quote)!) : data.next;
  const isDirective = parser.value === 'directive' && data.text !== '';
  if (isDirective && next === null) return null;
  if (isDirective && next === '') return escapeInMarkup(context.with(WHOLE_DIRECTIVE), data);

  const written = inner.escape(next === data.next ? data : { ...data, next });
  if (!written) return null;
  const text = written.text && wrap(parser, inner, written.text);
  let outer = isDirective ? context.with(BEGUN_DIRECTIVE) : context;
  if (text !== '' && parser.pending !== '') outer = outer.with(NOTHING_PENDING);
  // A number may leave the hyphens that a comment counts.
  if (parser.state === 'comment' || parser.state === 'rawText') outer = context.after(text);
  return { text, context: outer.around(written.context), blocked: written.blocked };
}

/** Fits text that is already escaped for the inner language into the markup around it. */
function wrap(parser: ParserState, inner: Context, escaped: string): string {
  const { state, pending } = parser;
  const isCode = isScript(inner) || isStyle(inner);
  if (state === 'cdata') return isXml(parser) ? encode(parser, escaped) : escaped;
  if (state === 'comment')
    return isXml(parser) || pending ? encode(parser, escaped, String) : escaped.replace(/[-!]$/, entity);
  let text = state === 'rawText' && !isCode ? escapeBraces(escaped) : escaped;
  // Plain letters could finish what the author began: `</` + `script`, or `&` + `quot`.
  if (pending !== '' && /^[\w#!/-]/.test(text) && (isCode || state === 'rawText')) {
    const escapeChar = isScript(inner) ? scriptEscape : isCode ? styleEscape : entity;
    text = escapeChar(text.charAt(0)) + text.slice(1);
  }
  // The text of a script or a style has no `<` or `&` left in it.
  if (state === 'value') return encode(parser, text);
  return isXml(parser) ? xml.replaceForbidden(text) : text;
}

/** Encodes text for the markup alone. */
function encode(parser: ParserState, data: string, escape = escapeHtml): string {
  if (isXml(parser)) return encodeXml(parser, xml.replaceForbidden(data), escape);
  switch (parser.state) {
    case 'text':
    case 'rawText': {
      if (parser.dropsLineBreak && /^[\r\n]/.test(data)) return `\n${escape(data)}`;
      const finishesEndTag = parser.pending !== '' && data.charCodeAt(0) < 128;
      return finishesEndTag ? entity(data.charAt(0)) + escape(data.slice(1)) : escape(data);
    }
    case 'comment':
      return escapeCommentEnds(escape(data));
    case 'bogusComment':
      return escape(data);
    case 'cdata':
      // If the browser has left foreign content unnoticed, this is a comment that any `>` ends.
      return /[<>\]]/.test(data) ? `]]>${escape(data)}<![CDATA[` : data;
    default:
      return parser.quote ? escape(data) : escapeUnquoted(data);
  }
}

function encodeXml(parser: ParserState, data: string, escape: (text: string) => string): string {
  switch (parser.state) {
    case 'cdata':
      return xml.splitCdata(data, parser.pending.endsWith(']'));
    case 'comment':
      return xml.escapeDoubleHyphens(escapeCommentEnds(escape(data)));
    case 'value':
      return xml.escapeAttributeSpaces(parser.quote ? escape(data) : escapeUnquoted(data));
    default:
      return xml.escapeCarriageReturns(escape(data));
  }
}
