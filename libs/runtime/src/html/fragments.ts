import type { Context } from '../escaping/context';
import { isInScriptString, isScript, scriptEscape } from '../escaping/script';
import { isStyle } from '../escaping/style';
import { type Fragment, Literal, leavesOf } from '../values/markup';
import { MessageText } from '../values/message-text';
import { entity, percentEncode, unescapeHtml } from './encodings';
import { markup } from './markup-language';

/** Changes the author's text in a fragment. */
export type Guard = (text: string) => string;

/**
 * How a fragment is printed. A `value` is rendered as HTML by itself, and then escaped as data. Otherwise
 * its parts are printed where it lands: as they are, or through a guard that keeps them in their attribute.
 */
export type Placement = 'value' | 'inline' | Guard;

const GUARDS = new Map<string, Guard>([
  ['"', (text) => text.replace(/"/g, entity)],
  ["'", (text) => text.replace(/'/g, entity)],
  ['', (text) => text.replace(/[ \t\n\f\r>]/g, entity)],
]);

const TAG = /<\/?[a-z][^<>]*>/i;
const ENTITY_UNKNOWN_TO_XML = /&(?!amp;|lt;|gt;|quot;|apos;)[a-z][a-z\d]*;/i;
const DATA = '\ufffc';

/** What the author wrote of a fragment, with a mark for each piece of data. */
function outlineOf(fragment: Fragment): string {
  let outline = '';
  for (const leaf of leavesOf(fragment)) outline += leaf instanceof Literal ? leaf.text : DATA;
  return outline;
}

export function holdsTags(fragment: Fragment): boolean {
  return TAG.test(outlineOf(fragment));
}

export function placementOf(context: Context, fragment: Fragment): Placement {
  const guard = fragment instanceof MessageText ? textGuardOf(context) : undefined;
  if (guard && !holdsTags(fragment)) return guard;
  if (context.shortcut === 'verbatim') return 'inline';
  if (!context.isIn(markup)) return isHtmlForScript(context, fragment) ? 'value' : 'inline';
  const { state, value, quote, content, inner } = context.state;
  if (state === 'value' || state === 'beforeValue') {
    if (state === 'beforeValue' && /^\s*["']/.test(outlineOf(fragment))) return 'inline';
    return value === 'document' || isValueInAttribute(inner, fragment) ? 'value' : GUARDS.get(quote)!;
  }
  if (state === 'cdata' && !(inner && !inner.isIn(markup)))
    return inner || !holdsTags(fragment) ? cdataGuard : 'value';
  if (inner) return placementOf(inner, fragment);
  if (state !== 'text' || content !== 'escapedHtml') return 'inline';
  const outline = outlineOf(fragment);
  const isHtml = TAG.test(outline) || ENTITY_UNKNOWN_TO_XML.test(outline);
  return isHtml && !/^\s*<!\[CDATA\[/.test(outline) ? 'value' : 'inline';
}

const inQuery: Guard = (text) => percentEncode(unescapeHtml(text));
const inScriptString: Guard = (text) => unescapeHtml(text).replace(/[\\'"`$<>&\p{Cc}]/gu, scriptEscape);

/** What turns a message's text into the same text in a place that is not HTML, if this is one. */
function textGuardOf(context: Context): Guard | undefined {
  if (context.shortcut === 'verbatim') return unescapeHtml;
  if (context.shortcut === 'percent') return inQuery;
  const inner = context.isIn(markup) ? context.state.inner : context;
  return inner && isInScriptString(inner) ? inScriptString : undefined;
}

function isValueInAttribute(inner: Context | null, fragment: Fragment): boolean {
  if (inner && isScript(inner)) return isHtmlForScript(inner, fragment);
  // Trusted text that begins a URL or a style is written in that language, whatever tags it holds.
  if (inner && (inner.shortcut === 'none' || isStyle(inner)) && fragment.source instanceof Literal)
    return false;
  return holdsTags(fragment);
}

const cdataGuard: Guard = (text) => text.replaceAll(']]>', ']]]]><![CDATA[>');

/** HTML in a script's string is on its way to `innerHTML`. A backslash shows that its author has escaped it. */
function isHtmlForScript(context: Context, fragment: Fragment): boolean {
  if (!isInScriptString(context)) return false;
  const outline = outlineOf(fragment);
  return TAG.test(outline) && !outline.includes('\\');
}
