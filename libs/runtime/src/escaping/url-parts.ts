import { percentEncode, replacing, replacingAscii } from '../html/encodings';
import { type BlockReason, type Data, type EscapeOptions, MORE_DATA } from './language';
import type { UrlPart } from './url-state';

// How data is encoded after a URL's scheme. Each function gives null if it needs to know what follows.

export type Encoded = string | { readonly text: string; readonly blocked: BlockReason };

const encodeStrayPercent = replacing(/%(?![\da-f]{2})/gi, percentEncode);
const encodeDelimiters = replacingAscii(/[?#\\\0- ]/g, percentEncode);
const encodeSegment = replacingAscii(/[%/?#\\\0- ]/g, percentEncode);
const encodeUserMark = replacing(/[@\\]/g, percentEncode);
const encodeLeadingSlash = replacing(/^[\t\n\r]*[/\\]/, percentEncode);
const encodeQuery = replacing(/[^\w.~%&=+,;:/?@*!$[\]|-]+/g, percentEncode);

const SPECIAL_IN_SEGMENT = /[%/?#\\\0- ]|^\./;
const SPECIAL_IN_PATH = /[%?#\\\0- ]|^[./]|\/\./;

/** Browsers take `%2E` for a dot here, so a segment of dots has no encoding that reads back. */
const ONLY_DOTS = /^(?:\.|%2e){1,2}$/i;
const HAS_DOT_SEGMENT = /(?:^|[/\\])(?:\.|%2e){1,2}(?:[/\\]|$)/i;

const NOT_A_PLAIN_PATH = /[^\w.~/\x80-\ufffd-]|\/\./;

/** Whether data such as `tee/grüner-tee` is written in a path as it is, whatever follows it. */
export function isPlainPath(text: string, { strict }: EscapeOptions): boolean {
  return /^[^./]/.test(text) && !NOT_A_PLAIN_PATH.test(text) && !(strict && text.includes('/'));
}

/**
 * Data that the author's path goes on after stays inside that path. At the end of a path it is the rest of
 * the URL, except in a strict site, where it is always one segment.
 */
export function encodeInPath(part: UrlPart, { text, kind, next, options }: Data): Encoded | null {
  if (!(options.strict ? SPECIAL_IN_SEGMENT : SPECIAL_IN_PATH).test(text)) return text;
  const isSegmentStart = part !== 'segment';
  if (isSegmentStart && ONLY_DOTS.test(text)) {
    if (next === null) return null;
    const isWhole = options.strict ? /^(?:[/?#]|$)/.test(next) : /^[/?]/.test(next);
    if (isWhole) return { text: text.replace(/\.|%2e/gi, '%252E'), blocked: 'path' };
  }
  if (kind === 'urlEncoded') return text;
  // In `/shop<% rest %>`, data that begins with a delimiter cannot be meant as a part of that segment.
  const isRest = !isSegmentStart && /^[/?#]/.test(text);
  const climbs = HAS_DOT_SEGMENT.test(text);
  if (options.strict && (climbs || !isRest)) return encodeSegment(text);

  const rest = encodeStrayPercent(part === 'slash' ? encodeLeadingSlash(text) : text);
  const inside = climbs ? encodeSegment(text) : encodeDelimiters(rest);
  if (inside === rest) return rest;
  if (next === null) return null;
  return next === '' || next === MORE_DATA || /^[#&]/.test(next) ? rest : inside;
}

/** Data may be a whole host, but it cannot turn one that the author began or ends into another. */
export function encodeInHost(part: UrlPart, { text, kind, next }: Data): Encoded | null {
  if (kind === 'number' || (part === 'host' && /^(?:[/?#]|:\d+(?:\/|$))/.test(text))) return text;
  if (next === null) return null;
  const hostGoesOn = /^[\w.@-]/.test(next);
  if (part === 'host' && !hostGoesOn) return { text: `/${text}`, blocked: 'host' };
  if (part === 'hostStart' && !hostGoesOn) return text;
  const encoded = !hostGoesOn ? encodeUserMark(text) : kind === 'urlEncoded' ? text : percentEncode(text);
  return encoded === text ? text : { text: encoded, blocked: 'host' };
}

/** Data such as `a=1&b=2` is a query of its own if it stands where a whole parameter would. */
export function encodeInQuery(part: UrlPart, { text, kind, next }: Data): Encoded | null {
  if (kind === 'urlEncoded') return text;
  if (part === 'parameterStart' && text.includes('=')) {
    if (next === null) return null;
    if (/^(?:[&#]|$)/.test(next)) return encodeStrayPercent(encodeQuery(text));
  }
  return percentEncode(text);
}
