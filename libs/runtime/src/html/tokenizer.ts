import { type Spot, TEXT_SPOT, type ValueKind } from './spot';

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

/** Where the tokenizer is after one more character, which must be in lower case. */
export function step(spot: Spot, char: string): Spot {
  switch (spot.state) {
    case 'text':
      return char === '<' ? { ...TEXT_SPOT, state: 'tagOpen' } : spot;
    case 'tagOpen':
      if (isLetter(char)) return step({ ...spot, state: 'tagName' }, char);
      if (char === '/') return { ...spot, state: 'endTagOpen' };
      if (char === '!') return { ...spot, state: 'declaration' };
      return char === '?' ? { ...spot, state: 'bogusComment' } : step(TEXT_SPOT, char);
    case 'endTagOpen':
      if (isLetter(char)) return { ...spot, state: 'tagName', pending: '*' };
      return step({ ...spot, state: 'bogusComment' }, char);
    case 'tagName':
      if (!endsName(char)) return { ...spot, pending: grow(spot.pending, char, RAW_TEXT_ELEMENTS) };
      return step(inTag(RAW_TEXT_ELEMENTS.includes(spot.pending) ? spot.pending : ''), char);
    case 'selfClosing':
      // SVG and XML honour `<title/>`; HTML does not, but there no escaped data can end the element.
      if (char === '>' && (spot.element === 'title' || spot.element === 'textarea')) return TEXT_SPOT;
      return step(inTag(spot.element), char);
    case 'tag':
      if (isSpace(char)) return spot;
      if (char === '/') return { ...spot, state: 'selfClosing' };
      if (char === '>') return spot.element ? { ...spot, state: 'rawText' } : TEXT_SPOT;
      return { ...spot, state: 'attributeName', pending: grow('', char, KNOWN_ATTRIBUTES) };
    case 'attributeName':
      if (endsName(char) || char === '=') {
        const meaning = {
          value: valueKind(spot.pending),
          isUrlList: URL_LIST_ATTRIBUTES.includes(spot.pending),
        };
        return step({ ...spot, ...meaning, state: 'afterAttributeName', pending: '' }, char);
      }
      return spot.pending === 'on' ? spot : { ...spot, pending: grow(spot.pending, char, KNOWN_ATTRIBUTES) };
    case 'afterAttributeName':
      if (isSpace(char)) return spot;
      return char === '=' ? { ...spot, state: 'beforeValue' } : step(inTag(spot.element), char);
    case 'beforeValue':
      if (isSpace(char)) return spot;
      if (char === '"' || char === "'") return { ...spot, state: 'value', quote: char, touched: false };
      return step({ ...spot, state: 'value', touched: false }, char);
    case 'value':
      return stepValue(spot, char);
    case 'declaration':
      if (char !== '-') return step({ ...TEXT_SPOT, state: 'bogusComment' }, char);
      return spot.pending ? { ...spot, state: 'comment', pending: '<!--' } : { ...spot, pending: '-' };
    case 'comment':
      return stepComment(spot, char);
    case 'bogusComment':
      return char === '>' ? TEXT_SPOT : spot;
    case 'rawText':
      return stepRawText(spot, char);
  }
}

/** Whether a colon here would finish a scheme that data had a hand in and that may run code. */
export function colonIsUnsafe(spot: Spot): boolean {
  const inScheme = spot.state === 'value' && spot.value === 'url' && spot.url === 'scheme';
  return inScheme && spot.touched && !SAFE_SCHEMES.includes(spot.pending);
}

function inTag(element: string): Spot {
  return { ...TEXT_SPOT, state: 'tag', element };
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

function stepValue(spot: Spot, char: string): Spot {
  if (char === spot.quote) return inTag(spot.element);
  if (!spot.quote && (isSpace(char) || char === '>')) return step(inTag(spot.element), char);
  if (spot.value === 'url') return stepUrl(spot, char);
  // After `&`, data could spell an entity that the browser decodes before it runs the code.
  return spot.value === 'script' || spot.value === 'style'
    ? { ...spot, pending: char === '&' ? '&' : '' }
    : spot;
}

function stepUrl(spot: Spot, char: string): Spot {
  const settled = { ...spot, pending: '', touched: false };
  if (spot.isUrlList && isSpace(char)) return { ...settled, url: 'start' };
  if (spot.url === 'query') return spot;
  // Browsers drop these from a URL before they read it.
  if ('\t\n\r'.includes(char) || (spot.url === 'start' && char <= ' ')) return spot;
  // An `&` means a query that data began, or an entity that could hide a colon.
  if ('?#&'.includes(char)) return { ...settled, url: 'query' };
  if (spot.url === 'start' && char === '/') return { ...settled, url: 'slash' };
  if (spot.url === 'scheme' && char === ':' && spot.pending === 'javascript') {
    return { ...settled, value: 'script', url: 'start' };
  }
  const inScheme = spot.url === 'start' ? isLetter(char) : spot.url === 'scheme' && /[a-z0-9+.-]/.test(char);
  if (inScheme) return { ...spot, url: 'scheme', pending: grow(spot.pending, char, KNOWN_SCHEMES) };
  return { ...settled, url: 'path' };
}

function stepComment(spot: Spot, char: string): Spot {
  const { pending } = spot;
  if (char === '>' && pending !== '' && pending !== '-') return TEXT_SPOT;
  if (char === '-' && pending === '<!--') return { ...spot, pending: '<!---' };
  if (char === '-') return { ...spot, pending: pending.endsWith('-') ? '--' : '-' };
  return { ...spot, pending: char === '!' && pending === '--' ? '--!' : '' };
}

function stepRawText(spot: Spot, char: string): Spot {
  const { element, pending, scriptNesting } = spot;
  if (pending === `</${element}` && endsName(char)) {
    return scriptNesting === 2 ? { ...spot, pending: '', scriptNesting: 1 } : step(inTag(''), char);
  }
  if (pending === '<script' && scriptNesting === 1 && endsName(char)) {
    return { ...spot, pending: '', scriptNesting: 2 };
  }
  let recent = pending + char;
  if (recent === '<!--') return { ...spot, pending: '--', scriptNesting: scriptNesting || 1 };
  if (recent === '-->') return { ...spot, pending: '', scriptNesting: 0 };
  const watched = [`</${element}`];
  if (element === 'script') watched.push('<!--', ...(scriptNesting ? ['<script', '-->'] : []));
  while (!watched.some((sequence) => sequence.startsWith(recent))) recent = recent.slice(1);
  return { ...spot, pending: recent };
}
