import { type ParserState, IN_TEXT, type ValueKind } from './parser-state';

const RAW_TEXT_ELEMENTS = ['script', 'style', 'textarea', 'title'];
const URL_LIST_ATTRIBUTES = ['imagesrcset', 'ping', 'srcset'];
const URL_ATTRIBUTES = (
  'action archive background cite classid codebase data formaction href icon longdesc manifest ' +
  'poster profile src usemap xlink:href xml:base'
)
  .split(' ')
  .concat(URL_LIST_ATTRIBUTES);
const KNOWN_ATTRIBUTES = [...URL_ATTRIBUTES, 'on', 'srcdoc', 'style'];
const SAFE_SCHEMES = ['http', 'https', 'mailto', 'tel'];
const KNOWN_SCHEMES = [...SAFE_SCHEMES, 'javascript'];

export const isSpace = (char: string): boolean => char !== '' && ' \t\n\f\r'.includes(char);
const isLetter = (char: string): boolean => char >= 'a' && char <= 'z';
const endsName = (char: string): boolean => isSpace(char) || char === '/' || char === '>';

/** The parser state after one more character, which must be in lower case. */
export function step(parser: ParserState, char: string): ParserState {
  switch (parser.state) {
    case 'text':
      return char === '<' ? { ...IN_TEXT, state: 'tagOpen' } : parser;
    case 'tagOpen':
      if (isLetter(char)) return step({ ...parser, state: 'tagName' }, char);
      if (char === '/') return { ...parser, state: 'endTagOpen' };
      if (char === '!') return { ...parser, state: 'declaration' };
      return char === '?' ? { ...parser, state: 'bogusComment' } : step(IN_TEXT, char);
    case 'endTagOpen':
      if (isLetter(char)) return { ...parser, state: 'tagName', pending: '*' };
      return step({ ...parser, state: 'bogusComment' }, char);
    case 'tagName':
      if (!endsName(char)) return { ...parser, pending: grow(parser.pending, char, RAW_TEXT_ELEMENTS) };
      return step(inTag(RAW_TEXT_ELEMENTS.includes(parser.pending) ? parser.pending : ''), char);
    case 'selfClosing':
      // SVG and XML honour `<title/>`; HTML does not, but there no escaped data can end the element.
      if (char === '>' && (parser.element === 'title' || parser.element === 'textarea')) return IN_TEXT;
      return step(inTag(parser.element), char);
    case 'tag':
      if (isSpace(char)) return parser;
      if (char === '/') return { ...parser, state: 'selfClosing' };
      if (char === '>') return parser.element ? { ...parser, state: 'rawText' } : IN_TEXT;
      return { ...parser, state: 'attributeName', pending: grow('', char, KNOWN_ATTRIBUTES) };
    case 'attributeName':
      if (endsName(char) || char === '=') {
        const meaning = {
          value: valueKind(parser.pending),
          isUrlList: URL_LIST_ATTRIBUTES.includes(parser.pending),
        };
        return step({ ...parser, ...meaning, state: 'afterAttributeName', pending: '' }, char);
      }
      return parser.pending === 'on'
        ? parser
        : { ...parser, pending: grow(parser.pending, char, KNOWN_ATTRIBUTES) };
    case 'afterAttributeName':
      if (isSpace(char)) return parser;
      return char === '=' ? { ...parser, state: 'beforeValue' } : step(inTag(parser.element), char);
    case 'beforeValue':
      if (isSpace(char)) return parser;
      if (char === '"' || char === "'") return { ...parser, state: 'value', quote: char, afterData: false };
      return step({ ...parser, state: 'value', afterData: false }, char);
    case 'value':
      return stepValue(parser, char);
    case 'declaration':
      if (char !== '-') return step({ ...IN_TEXT, state: 'bogusComment' }, char);
      return parser.pending ? { ...parser, state: 'comment', pending: '<!--' } : { ...parser, pending: '-' };
    case 'comment':
      return stepComment(parser, char);
    case 'bogusComment':
      return char === '>' ? IN_TEXT : parser;
    case 'rawText':
      return stepRawText(parser, char);
  }
}

/**
 * Whether a colon here would complete a URL scheme that data helped to write and that is not known to be
 * safe.
 */
export function colonIsUnsafe(parser: ParserState): boolean {
  const inScheme = parser.state === 'value' && parser.value === 'url' && parser.url === 'scheme';
  return inScheme && parser.afterData && !SAFE_SCHEMES.includes(parser.pending);
}

function inTag(element: string): ParserState {
  return { ...IN_TEXT, state: 'tag', element };
}

function grow(name: string, char: string, known: readonly string[]): string {
  return known.some((candidate) => candidate.startsWith(name + char)) ? name + char : '*';
}

function valueKind(attribute: string): ValueKind {
  if (attribute === 'on') return 'script';
  if (attribute === 'style') return 'style';
  if (attribute === 'srcdoc') return 'document';
  return URL_ATTRIBUTES.includes(attribute) ? 'url' : 'plain';
}

function stepValue(parser: ParserState, char: string): ParserState {
  if (char === parser.quote) return inTag(parser.element);
  if (!parser.quote && (isSpace(char) || char === '>')) return step(inTag(parser.element), char);
  if (parser.value === 'url') return stepUrl(parser, char);
  // After `&`, data could spell an entity that the browser decodes before it runs the code.
  return parser.value === 'script' || parser.value === 'style'
    ? { ...parser, pending: char === '&' ? '&' : '' }
    : parser;
}

function stepUrl(parser: ParserState, char: string): ParserState {
  const settled = { ...parser, pending: '', afterData: false };
  if (parser.isUrlList && isSpace(char)) return { ...settled, url: 'start' };
  if (parser.url === 'query') return parser;
  // Browsers drop these from a URL before they read it.
  if ('\t\n\r'.includes(char) || (parser.url === 'start' && char <= ' ')) return parser;
  // An `&` means a query that data began, or an entity that could hide a colon.
  if ('?#&'.includes(char)) return { ...settled, url: 'query' };
  if (parser.url === 'start' && char === '/') return { ...settled, url: 'slash' };
  if (parser.url === 'scheme' && char === ':' && parser.pending === 'javascript') {
    return { ...settled, value: 'script', url: 'start' };
  }
  const inScheme =
    parser.url === 'start' ? isLetter(char) : parser.url === 'scheme' && /[a-z0-9+.-]/.test(char);
  if (inScheme) return { ...parser, url: 'scheme', pending: grow(parser.pending, char, KNOWN_SCHEMES) };
  return { ...settled, url: 'path' };
}

function stepComment(parser: ParserState, char: string): ParserState {
  const { pending } = parser;
  if (char === '>' && pending !== '' && pending !== '-') return IN_TEXT;
  if (char === '-' && pending === '<!--') return { ...parser, pending: '<!---' };
  if (char === '-') return { ...parser, pending: pending.endsWith('-') ? '--' : '-' };
  return { ...parser, pending: char === '!' && pending === '--' ? '--!' : '' };
}

function stepRawText(parser: ParserState, char: string): ParserState {
  const { element, pending, scriptNesting } = parser;
  if (pending === `</${element}` && endsName(char)) {
    return scriptNesting === 2 ? { ...parser, pending: '', scriptNesting: 1 } : step(inTag(''), char);
  }
  if (pending === '<script' && scriptNesting === 1 && endsName(char)) {
    return { ...parser, pending: '', scriptNesting: 2 };
  }
  let recent = pending + char;
  if (recent === '<!--') return { ...parser, pending: '--', scriptNesting: scriptNesting || 1 };
  if (recent === '-->') return { ...parser, pending: '', scriptNesting: 0 };
  const watched = [`</${element}`];
  if (element === 'script') watched.push('<!--', ...(scriptNesting ? ['<script', '-->'] : []));
  while (!watched.some((sequence) => sequence.startsWith(recent))) recent = recent.slice(1);
  return { ...parser, pending: recent };
}
