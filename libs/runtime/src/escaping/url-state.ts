import type { Context } from './context';
import type { LanguageState } from './language';
import { grow, isLetter, isSpace, watch } from './scanning';
import { SCRIPT } from './script';

/**
 * What is done with a URL, which decides the schemes that data may give it. `images` is the list in a
 * `srcset`. `unknown` is an attribute that no standard defines, where only schemes that run code are blocked.
 */
export type UrlUse = 'link' | 'image' | 'images' | 'unknown';

export type UrlPart =
  | 'start'
  | 'scheme'
  /** One slash so far, to which a second would add a host. */
  | 'slash'
  | 'hostStart'
  /** A host that could be complete, such as `example.com`. */
  | 'host'
  /** A host that cannot be, such as `example.` or `example.com:`. */
  | 'openHost'
  | 'segmentStart'
  | 'segment'
  | 'parameterStart'
  | 'query'
  /** The width or density after a URL in a `srcset`. */
  | 'descriptor'
  /** The parts of a `data:` URL. A document is what a browser would parse or run; other content is opaque. */
  | 'mediaType'
  | 'documentType'
  | 'document'
  | 'opaque';

export interface UrlState extends LanguageState {
  readonly use: UrlUse;
  readonly part: UrlPart;
  readonly pending: string;
  /** Data has helped to write the scheme or the lone slash, so the next literal may need adjusting. */
  readonly afterData: boolean;
  /** The context of the script in a `javascript:` URL. */
  readonly inner: Context | null;
}

export const SAFE_SCHEMES = ['http', 'https', 'mailto', 'tel', 'sms', 'cid'];
export const RUNNING_SCHEMES = ['javascript', 'vbscript', 'data'];
const SCHEMES_WITH_HOSTS = ['http', 'https', 'ws', 'wss', 'ftp'];
const KNOWN_SCHEMES = [...SAFE_SCHEMES, ...RUNNING_SCHEMES, ...SCHEMES_WITH_HOSTS];
const DOCUMENT_TYPES = ['html', '/xml', '+xml', 'script'];

export function startOfUrl(use: UrlUse): UrlState {
  return { use, part: 'start', pending: '', afterData: false, inner: null };
}

function at(url: UrlState, part: UrlPart, pending = ''): UrlState {
  return { ...url, part, pending, afterData: false };
}

export function stepUrl(url: UrlState, char: string): UrlState {
  if (url.inner) return { ...url, inner: url.inner.after(char) };
  if (url.use !== 'images') return stepPart(url, char);
  if (url.part === 'descriptor') return char === ',' ? at(url, 'start') : url;
  if (url.part === 'start' && (char === ',' || isSpace(char))) return url;
  if (isSpace(char)) return at(url, url.pending === ',' ? 'start' : 'descriptor');
  const next = stepPart(url, char);
  return char === ',' ? { ...next, pending: char } : next;
}

function stepPart(url: UrlState, char: string): UrlState {
  const { part, pending } = url;
  // Browsers drop these from a URL before they read it.
  if ('\t\n\r'.includes(char) || (part === 'start' && char <= ' ')) return url;
  if (part === 'document') return url;
  if (part === 'opaque') return at(url, part);
  if (part === 'mediaType' || part === 'documentType') return stepMediaType(url, char);
  // Before the query, an `&` means one that data began, or an entity that could hide a colon.
  if (char === '&') return at(url, 'parameterStart', char);
  if (part === 'parameterStart' || part === 'query') {
    const entity = watch(pending + char, ['&amp;']);
    return entity === '&amp;' ? at(url, 'parameterStart') : at(url, 'query', entity);
  }
  if (char === '?') return at(url, 'parameterStart');
  if (char === '#') return at(url, 'query');
  if (char === '/' || char === '\\') {
    if (part === 'start') return at(url, 'slash');
    return at(url, part === 'slash' || part === 'hostStart' ? 'hostStart' : 'segmentStart');
  }
  if (part === 'hostStart' || part === 'host' || part === 'openHost') {
    return at(url, '.-:@'.includes(char) ? 'openHost' : 'host');
  }
  if (part === 'scheme' && char === ':') return afterScheme(url);
  const inScheme = part === 'start' ? isLetter(char) : part === 'scheme' && /[a-z0-9+.-]/.test(char);
  return inScheme
    ? { ...url, part: 'scheme', pending: grow(pending, char, KNOWN_SCHEMES) }
    : at(url, 'segment');
}

function afterScheme(url: UrlState): UrlState {
  if (url.pending === 'javascript') return { ...at(url, 'opaque'), inner: SCRIPT };
  // Nothing in an image runs, even in SVG.
  if (url.pending === 'data') return at(url, url.use.startsWith('image') ? 'opaque' : 'mediaType');
  return at(url, SCHEMES_WITH_HOSTS.includes(url.pending) ? 'hostStart' : 'segment');
}

/** In a `documentType` and the `document` after it, `pending` is `base64` once that word has been read. */
function stepMediaType(url: UrlState, char: string): UrlState {
  const { part, pending } = url;
  if (part === 'documentType') {
    if (char === ',') return at(url, 'document', pending === 'base64' ? pending : '');
    return at(url, part, watch(pending + char, ['base64']));
  }
  if (char === ',') return at(url, 'opaque');
  const recent = watch(pending + char, DOCUMENT_TYPES);
  return DOCUMENT_TYPES.includes(recent) ? at(url, 'documentType') : at(url, part, recent);
}
