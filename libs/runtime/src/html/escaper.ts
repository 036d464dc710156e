import type { Token } from '../values/markup';
import * as encode from './encodings';
import type { Place } from './place';
import type { Spot } from './spot';
import { colonIsUnsafe, isSpace } from './tokenizer';

export type DataKind = 'text' | Token['kind'];

export interface Written {
  readonly text: string;
  readonly place: Place;
}

const BLOCKED_URL = 'about:invalid#blocked';

const TOUCHED: Partial<Spot> = { touched: true };
const UNTOUCHED: Partial<Spot> = { touched: false };
const IN_VALUE: Partial<Spot> = { state: 'value', touched: false };
const QUOTED = new Map(['"', "'", ''].map((quote): [string, Partial<Spot>] => [quote, { quote }]));

/** For each language, how to encode a text, and how to encode any one character. */
const CODE_ENCODINGS = new Map([
  ['script', [encode.escapeScript, encode.scriptEscape] as const],
  ['style', [encode.escapeStyle, encode.styleEscape] as const],
]);

/** What data would be here, if no encoding can make it safe; else undefined. */
export function refusal({ spot }: Place, kind: DataKind): string | undefined {
  switch (spot.state) {
    case 'endTagOpen':
    case 'declaration':
      return 'a tag name';
    // A number can finish a name, as in `<h2>`, but cannot spell one that means more. `<2` is text.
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
      return spot.value === 'document' ? 'the HTML of a srcdoc attribute' : undefined;
  }
}

/** Data as it must be written at a place that does not refuse it, and where that leaves the page. */
export function escapeData(place: Place, data: string, kind: DataKind): Written {
  const { spot } = place;
  if (spot.state === 'beforeValue') {
    if (data === '') return { text: '', place: place.with(TOUCHED) };
    return escapeData(place.with(IN_VALUE), data, kind);
  }
  if (data === '') return { text: '', place };
  const inUrlHead =
    spot.state === 'value' && spot.value === 'url' && spot.url !== 'path' && spot.url !== 'query';
  if (inUrlHead) return escapeUrlHead(place, data);
  const text = kind === 'number' ? data : encodeFor(spot, data, kind);
  return { text, place: place.treatment === 'html' ? place : place.after(text) };
}

/** An author's literal, changed in the two cases where the data before it would alter its meaning. */
export function adjustLiteral(place: Place, literal: string): string {
  if (!place.spot.touched) return literal;
  // Without the quotes, `title=<% '' %> class=x` would take the next attribute as its value.
  if (place.spot.state === 'beforeValue') return isSpace(literal.charAt(0)) ? `""${literal}` : literal;
  return defuseScheme(place, literal);
}

function defuseScheme(place: Place, text: string): string {
  const colon = text.indexOf(':');
  if (colon < 0 || !colonIsUnsafe(place.after(text.slice(0, colon)).spot)) return text;
  return `${text.slice(0, colon)}%3A${text.slice(colon + 1)}`;
}

function escapeUrlHead(start: Place, data: string): Written {
  const { spot } = start;
  // The URL is followed as the browser will see it once the attribute is decoded, so without
  // the characters that would end the attribute.
  const decoded = start.with(QUOTED.get('"')!).with(spot.url === 'slash' ? UNTOUCHED : TOUCHED);
  let url = data.includes('"') ? data.replaceAll('"', '%22') : data;
  if (spot.url === 'slash') url = encode.escapeLeadingSlash(url);
  const defused = defuseScheme(decoded, url);
  url = defused !== url && spot.url === 'start' ? BLOCKED_URL : defused;
  const place = decoded.after(url).with(QUOTED.get(spot.quote)!);
  return { text: inAttribute(spot, url), place };
}

function encodeFor(spot: Spot, data: string, kind: DataKind): string {
  if (spot.state === 'comment') return encode.escapeComment(data);
  if (spot.state === 'rawText') return encodeCode(spot, spot.element, data, kind);
  if (spot.state !== 'value') return encode.escapeHtml(data);
  if (spot.value === 'script' || spot.value === 'style') {
    return inAttribute(spot, encodeCode(spot, spot.value, data, kind));
  }
  const inQuery = spot.value === 'url' && spot.url === 'query';
  return inAttribute(spot, inQuery && kind !== 'urlEncoded' ? encode.percentEncode(data) : data);
}

function encodeCode(spot: Spot, language: string, data: string, kind: DataKind): string {
  if (language === 'script' && kind === 'json') return encode.escapeJsonInScript(data);
  const [escape, escapeChar] = CODE_ENCODINGS.get(language) ?? [encode.escapeHtml, encode.entity];
  // Plain letters could finish what the author began: `</` + `script`, or `&` + `quot`.
  const finishes = spot.pending !== '' && data.charCodeAt(0) < 128;
  return finishes ? escapeChar(data.charAt(0)) + escape(data.slice(1)) : escape(data);
}

function inAttribute(spot: Spot, text: string): string {
  return spot.quote ? encode.escapeHtml(text) : encode.escapeUnquoted(text);
}
