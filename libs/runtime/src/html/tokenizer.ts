import type { Context } from '../escaping/context';
import { isLetter, isSpace, watch } from '../escaping/scanning';
import { BROWSER_NAMESPACES, growAttributeName, hintsFor, meaningOf } from './attributes';
import { afterTag, growTagName, inText, languageOfContent, tagNameOf } from './elements';
import { type ParserState, enter, isForeign, isXml } from './parser-state';

const CDATA_START = '[cdata[';
const CONDITION_START = '<!--[if';
const QUOTE_ENTITIES = new Map([
  ['&quot;', '"'],
  ['&apos;', "'"],
  ['&#39;', "'"],
]);

const endsName = (char: string): boolean => isSpace(char) || char === '/' || char === '>';

/**
 * The parser state after one more character, which must be in lower case.
 * @param embedded The context in which HTML begins inside a script, a comment or a CDATA section. It is null
 *   within such HTML, so that nesting has an end.
 */
export function step(parser: ParserState, char: string, embedded: Context | null): ParserState {
  const again = (next: ParserState): ParserState => step(next, char, embedded);
  switch (parser.state) {
    case 'text':
      return char === '<' ? enter(parser, 'tagOpen') : stepInner(parser, char);
    case 'tagOpen':
      if (isLetter(char) || (isXml(parser) && (char === '_' || char === '\x80')))
        return again(enter(parser, 'tagName'));
      if (char === '/') return enter(parser, 'endTagOpen');
      if (char === '!') return enter(parser, 'declaration');
      return char === '?' ? enter(parser, 'bogusComment') : again(inText(parser));
    case 'endTagOpen':
      return again(
        isLetter(char) ? { ...parser, state: 'tagName', element: '/' } : enter(parser, 'bogusComment'),
      );
    case 'tagName':
      if (!endsName(char)) return { ...parser, pending: growTagName(parser, char) };
      return again(inTag({ ...parser, element: parser.element + tagNameOf(parser) }));
    case 'selfClosing':
      return char === '>' ? closeTag(parser, embedded) : again(inTag(parser));
    case 'tag':
      if (isSpace(char)) return parser;
      if (char === '/') return { ...parser, state: 'selfClosing' };
      if (char === '>') return closeTag(parser, embedded);
      return { ...parser, state: 'attributeName', pending: growAttributeName(parser, char) };
    case 'attributeName':
      if (!endsName(char) && char !== '=') return { ...parser, pending: growAttributeName(parser, char) };
      return again({ ...parser, ...meaningOf(parser), state: 'afterAttributeName', pending: '' });
    case 'afterAttributeName':
      if (isSpace(char)) return parser;
      return char === '=' ? { ...parser, state: 'beforeValue' } : again(inTag(parser));
    case 'beforeValue':
      if (isSpace(char)) return parser;
      if (char === '"' || char === "'") return { ...parser, state: 'value', quote: char, afterData: false };
      return again({ ...parser, state: 'value', afterData: false });
    case 'value':
      if (char === parser.quote) return inTag(parser);
      return !parser.quote && (isSpace(char) || char === '>')
        ? again(inTag(parser))
        : stepValue(parser, char);
    case 'declaration':
      return stepDeclaration(parser, char);
    case 'comment':
      return stepComment(parser, char, embedded);
    case 'bogusComment':
      return char === '>' ? inText(parser) : parser;
    case 'cdata':
      return stepCdata(parser, char, embedded);
    case 'rawText': {
      const ends = parser.pending === `</${parser.element}` && endsName(char) && parser.scriptNesting < 2;
      return ends ? again({ ...enter(parser, 'tag'), element: '/' }) : stepRawText(parser, char);
    }
  }
}

function inTag(parser: ParserState): ParserState {
  return { ...enter(parser, 'tag'), element: parser.element, hint: parser.hint };
}

function closeTag(parser: ParserState, embedded: Context | null): ParserState {
  const next = afterTag(parser, parser.state === 'selfClosing');
  const isTemplate = next.element === 'script' && parser.hint !== '' && embedded !== null;
  return isTemplate ? { ...next, inner: embedded } : next;
}

/** The parser decodes entities before the inner language is read, and data after `&` could finish one. */
function stepInner(parser: ParserState, char: string): ParserState {
  if (!parser.inner) return { ...parser, dropsLineBreak: false };
  const recent = watch(parser.pending + char, [...QUOTE_ENTITIES.keys()]);
  const quote = QUOTE_ENTITIES.get(recent);
  return { ...parser, inner: parser.inner.after(quote ?? char), pending: quote ? '' : recent };
}

function stepValue(parser: ParserState, char: string): ParserState {
  if (parser.value === 'directive' && !isSpace(char)) return stepInner({ ...parser, value: 'plain' }, char);
  if (parser.value !== 'watched') return stepInner(parser, char);
  const hints = hintsFor(parser);
  const recent = watch(parser.pending + char, hints);
  if (!hints.includes(recent)) return { ...parser, pending: recent };
  const found = BROWSER_NAMESPACES.includes(recent) ? { syntax: 'mixed' as const } : { hint: recent };
  return { ...parser, ...found, value: 'plain', pending: '' };
}

function stepDeclaration(parser: ParserState, char: string): ParserState {
  const read = parser.pending + char;
  if (read === '--') return { ...parser, state: 'comment', pending: '<!--' };
  if (read === CDATA_START) return { ...enter(parser, 'cdata'), inner: languageOfContent(parser.content) };
  if (read === '-' || (isForeign(parser) && CDATA_START.startsWith(read)))
    return { ...parser, pending: read };
  return char === '>' ? inText(parser) : enter(parser, 'bogusComment');
}

/** Outlook and old versions of Internet Explorer read what is in `<!--[if ...]>` as HTML. */
function stepComment(parser: ParserState, char: string, embedded: Context | null): ParserState {
  const { pending } = parser;
  const read = pending + char;
  if (['<!-->', '<!--->', '-->', '--!>'].includes(read)) return inText(parser);
  const inner = parser.inner && parser.inner.after(char);
  if (read === CONDITION_START) return { ...parser, pending: '', inner: embedded };
  if (pending.startsWith('<') && (read === '<!---' || CONDITION_START.startsWith(read)))
    return { ...parser, pending: read };
  if (char === '-') return { ...parser, inner, pending: pending.endsWith('-') ? '--' : '-' };
  return { ...parser, inner, pending: read === '--!' ? read : '' };
}

/** Once the author has written a tag in a CDATA section, the section is HTML, as in a feed. */
function stepCdata(parser: ParserState, char: string, embedded: Context | null): ParserState {
  const { pending } = parser;
  if (pending + char === ']]>') return inText(parser);
  const opensTag = pending === '<' && isLetter(char);
  const inner = parser.inner ?? (opensTag && embedded ? embedded.after('<') : null);
  return { ...parser, inner: inner && inner.after(char), pending: watch(pending + char, [']]>', '<']) };
}

function stepRawText(parser: ParserState, char: string): ParserState {
  const { element, pending, scriptNesting } = parser;
  const next = { ...parser, inner: parser.inner && parser.inner.after(char), dropsLineBreak: false };
  if (pending === '</script' && endsName(char)) return { ...next, pending: '', scriptNesting: 1 };
  if (pending === '<script' && scriptNesting === 1 && endsName(char)) {
    return { ...next, pending: '', scriptNesting: 2 };
  }
  const recent = pending + char;
  if (recent === '<!--') return { ...next, pending: '--', scriptNesting: scriptNesting || 1 };
  if (recent === '-->') return { ...next, pending: '', scriptNesting: 0 };
  const watched = [`</${element}`];
  if (element === 'script') watched.push('<!--', ...(scriptNesting ? ['<script', '-->'] : []));
  return { ...next, pending: watch(recent, watched) };
}
