import type { Context } from '../escaping/context';
import { grow, words } from '../escaping/scanning';
import { SCRIPT } from '../escaping/script';
import { STYLE } from '../escaping/style';
import { type ParserState, enter, isForeign, isXml } from './parser-state';

/** Stands for any name with a hyphen. */
export const CUSTOM_ELEMENT = '-';

const RAW_TEXT = words('script style textarea title');
const DROP_LINE_BREAK = words('textarea pre listing');
/** Elements whose attributes mean something of their own. */
const WITH_ATTRIBUTES = words('animate image img input link meta set source video');
/** The elements of RSS and Atom whose text is HTML. Atom's `content` is, if its `type` says so. */
const FEED_TEXT = words('description encoded rights subtitle summary title');

// https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inforeign
const ROOTS = new Map([
  ['svg', 's'],
  ['math', 'm'],
]);
const INTEGRATION_POINTS = new Map([
  ['s', words('foreignobject desc title')],
  ['m', words('mi mo mn ms mtext')],
]);
const END_FOREIGN_CONTENT =
  words(`b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6
  head hr i img li listing menu meta nobr ol p pre ruby s small span strong strike sub sup table tt u ul var`);
/** The states stay few, because deeper elements are not counted. */
const MAX_FOREIGN_DEPTH = 6;

const HTML_NAMES = [...RAW_TEXT, ...DROP_LINE_BREAK, ...WITH_ATTRIBUTES, ...ROOTS.keys()];
const FOREIGN_NAMES = [...HTML_NAMES, ...END_FOREIGN_CONTENT, ...[...INTEGRATION_POINTS.values()].flat()];
const XML_NAMES = [...RAW_TEXT, ...WITH_ATTRIBUTES, ...FEED_TEXT, 'content'];

function namesFor(parser: ParserState): readonly string[] {
  return isXml(parser) ? XML_NAMES : parser.foreign ? FOREIGN_NAMES : HTML_NAMES;
}

export function growTagName(parser: ParserState, char: string): string {
  // A namespace's prefix is dropped, so `content:encoded` is `encoded`.
  if (char === ':' && isXml(parser)) return '';
  if (char === '-' || parser.pending === CUSTOM_ELEMENT) return CUSTOM_ELEMENT;
  return grow(parser.pending, char, namesFor(parser));
}

/** The name that has been read, or nothing if it does not matter. */
export function tagNameOf(parser: ParserState): string {
  const { pending } = parser;
  return pending === CUSTOM_ELEMENT || namesFor(parser).includes(pending) ? pending : '';
}

export function languageOfContent(content: string): Context | null {
  return content === 'script' ? SCRIPT : content === 'style' ? STYLE : null;
}

export function inText(parser: ParserState): ParserState {
  return { ...enter(parser, 'text'), inner: languageOfContent(parser.content) };
}

/** The state after the `>` of a tag. */
export function afterTag(parser: ParserState, closesItself: boolean): ParserState {
  const { element, foreign } = parser;
  if (element.startsWith('/')) return afterEndTag(parser, element.slice(1));
  if (!isForeign(parser)) return afterHtmlTag(parser, closesItself);
  if (!isXml(parser) && END_FOREIGN_CONTENT.includes(element)) {
    return afterHtmlTag({ ...parser, foreign: withoutForeignContent(foreign), content: '' }, closesItself);
  }
  if (closesItself) return inText({ ...parser, content: codeOnly(parser) });
  const holdsHtml = INTEGRATION_POINTS.get(foreign.slice(-1))?.includes(element);
  const opened = isXml(parser) ? '' : holdsHtml ? 'h' : (ROOTS.get(element) ?? '');
  return inText({ ...parser, foreign: push(foreign, opened), content: contentOf(parser) });
}

function afterHtmlTag(parser: ParserState, closesItself: boolean): ParserState {
  const { element } = parser;
  const dropsLineBreak = DROP_LINE_BREAK.includes(element);
  // A piece of SVG may be a response of its own. In HTML, no escaped data could end these elements anyway.
  const isEmpty = closesItself && (element === 'title' || element === 'textarea');
  if (RAW_TEXT.includes(element) && !isEmpty) {
    return { ...enter(parser, 'rawText'), element, dropsLineBreak, inner: languageOfContent(element) };
  }
  const foreign = closesItself ? parser.foreign : push(parser.foreign, ROOTS.get(element) ?? '');
  return { ...inText({ ...parser, foreign }), dropsLineBreak };
}

function afterEndTag(parser: ParserState, name: string): ParserState {
  const { foreign } = parser;
  const root = foreign.lastIndexOf(ROOTS.get(name) ?? '?');
  const closesHtml = foreign.endsWith('h') && INTEGRATION_POINTS.get(foreign.at(-2)!)?.includes(name);
  let open = root >= 0 ? foreign.slice(0, root) : closesHtml ? foreign.slice(0, -1) : foreign;
  // An HTML element's end tag also closes an `<svg>` that was left open in it.
  if (END_FOREIGN_CONTENT.includes(name)) open = withoutForeignContent(open);
  const content = open !== foreign || name === parser.content ? '' : codeOnly(parser);
  return inText({ ...parser, foreign: open, content });
}

function contentOf(parser: ParserState): ParserState['content'] {
  const { element, syntax, hint } = parser;
  if ((element === 'script' || element === 'style') && syntax !== 'xml') return element;
  const isFeedText =
    element === 'content' ? hint === 'html' : FEED_TEXT.includes(element) && hint !== 'xhtml';
  return isFeedText && (syntax === 'xml' || syntax === 'mixed') ? 'escapedHtml' : codeOnly(parser);
}

/** A script or a style lasts until its own end tag, and a feed's text only until the next tag. */
function codeOnly({ content }: ParserState): ParserState['content'] {
  return content === 'escapedHtml' ? '' : content;
}

function push(foreign: string, element: string): string {
  return (foreign + element).slice(0, MAX_FOREIGN_DEPTH);
}

function withoutForeignContent(foreign: string): string {
  return foreign.replace(/[sm]+$/, '');
}
