import { ANIMATION } from '../escaping/animation';
import type { Context } from '../escaping/context';
import { META_CONTENT } from '../escaping/refresh';
import { OTHER, grow, isLetter, words } from '../escaping/scanning';
import { SCRIPT } from '../escaping/script';
import { STYLE } from '../escaping/style';
import { TRIGGER } from '../escaping/trigger';
import { IMAGE_URL, IMAGE_URLS, LINK_URL, UNKNOWN_URL } from '../escaping/url';
import { CUSTOM_ELEMENT } from './elements';
import type { ParserState } from './parser-state';

type Meaning = Pick<ParserState, 'value' | 'inner'>;

const LINKS = words('href src xlink:href');
const IMAGES = words('background poster');
const IMAGE_LISTS = words('srcset imagesrcset');
const FORM_TARGETS = words('action formaction');
const OTHER_URLS = words(
  'archive cite classid codebase data icon longdesc manifest ping profile usemap xml:base',
);
/** The elements whose link can only be shown as an image. A `<link>` may be an icon. */
const IMAGE_ELEMENTS = words('image img input link source');
const ANIMATED_VALUES = words('by from to values');
const PROSE = words(`abbr alt aria-description aria-label aria-placeholder aria-valuetext label placeholder
  summary title`);

/** Stands for any event handler. */
const HANDLER = 'on*';
const NOT_HANDLERS = words('on onboarding once online only');

/** The attributes of Alpine, htmx and Vue, by the start of their names. */
const DIRECTIVES = new Map<string, Context>([
  ...directives('@ : # . v-', SCRIPT),
  ...directives(
    `x-anchor x-bind x-data x-effect x-for x-html x-id x-if x-init x-intersect x-mask:dynamic x-model x-on
    x-resize x-show x-sort x-text x-trap hx-headers hx-on hx-request hx-vals hx-vars`,
    SCRIPT,
  ),
  ...directives('hx-trigger', TRIGGER),
  ...directives(
    'hx-delete hx-get hx-patch hx-post hx-push-url hx-put hx-replace-url sse-connect ws-connect',
    LINK_URL,
  ),
]);

function directives(names: string, language: Context): [string, Context][] {
  return words(names)
    .flatMap((name) => (isLetter(name[0]!) ? [name, `data-${name}`] : [name]))
    .map((name) => [name, language]);
}

/** For each element, the attributes that tell what its other parts mean, and the words to look for in them. */
const WATCHED = new Map<string, { attributes: readonly string[]; hints: readonly string[] }>([
  ['script', { attributes: ['type'], hints: words('template html tmpl handlebars mustache jsrender') }],
  ['input', { attributes: ['type'], hints: words('text search submit button') }],
  ['meta', { attributes: ['name', 'property'], hints: words('description title') }],
  ['set', { attributes: ['attributename'], hints: ['href'] }],
  ['animate', { attributes: ['attributename'], hints: ['href'] }],
  ...words('content rights subtitle summary title').map(
    (element) => [element, { attributes: ['type'], hints: words('xhtml html') }] as const,
  ),
]);
export const BROWSER_NAMESPACES = ['/1999/xhtml', '/2000/svg'];

const KNOWN = [
  ...[LINKS, IMAGES, IMAGE_LISTS, FORM_TARGETS, OTHER_URLS, ANIMATED_VALUES, PROSE, NOT_HANDLERS].flat(),
  ...words('attributename content name property srcdoc style type value xmlns'),
  ...DIRECTIVES.keys(),
];

export function growAttributeName({ pending, syntax }: ParserState, char: string): string {
  if (DIRECTIVES.has(pending) || pending === HANDLER || pending === 'xmlns') return pending;
  // In XML, any prefix may stand for XLink.
  if (char === ':' && pending === OTHER && syntax !== 'html') return 'xlink:';
  const name = grow(pending, char, KNOWN);
  return name === OTHER && pending.startsWith('on') && isLetter(char) ? HANDLER : name;
}

/** The words to look for in a `watched` value. */
export function hintsFor({ element, syntax }: ParserState): readonly string[] {
  return [...(WATCHED.get(element)?.hints ?? []), ...(syntax === 'xml' ? BROWSER_NAMESPACES : [])];
}

/** What the value of the attribute whose name has just been read means. */
export function meaningOf(parser: ParserState): Meaning {
  const { pending: name, element, syntax, hint } = parser;
  const isWatched = name === 'xmlns' ? syntax === 'xml' : WATCHED.get(element)?.attributes.includes(name);
  if (isWatched) return { value: 'watched', inner: null };
  if (syntax === 'xml') return { value: 'plain', inner: LINKS.includes(name) ? UNKNOWN_URL : null };
  if (name === 'srcdoc') return { value: 'document', inner: null };
  const directive = DIRECTIVES.get(name);
  if (directive) return { value: 'directive', inner: directive };
  const isHinted = hint !== '' && name === (element === 'meta' ? 'content' : 'value');
  if (isHinted || PROSE.includes(name)) return { value: 'prose', inner: null };
  return { value: 'plain', inner: languageOfValue(parser) };
}

function languageOfValue({ pending: name, element, hint }: ParserState): Context | null {
  if (name.startsWith('on')) return NOT_HANDLERS.includes(name) ? null : SCRIPT;
  if (name === 'style') return STYLE;
  // A custom element gives its attributes its own meanings, but often hands these to a link inside it.
  if (element === CUSTOM_ELEMENT && !IMAGE_LISTS.includes(name)) {
    return LINKS.includes(name) || FORM_TARGETS.includes(name) ? UNKNOWN_URL : null;
  }
  if (element === 'meta' && name === 'content') return META_CONTENT;
  if ((element === 'set' || element === 'animate') && ANIMATED_VALUES.includes(name)) {
    return hint !== '' && name !== 'values' ? LINK_URL : ANIMATION;
  }
  if (IMAGE_LISTS.includes(name)) return IMAGE_URLS;
  if (IMAGES.includes(name) || (LINKS.includes(name) && IMAGE_ELEMENTS.includes(element))) return IMAGE_URL;
  return [LINKS, FORM_TARGETS, OTHER_URLS].some((names) => names.includes(name)) ? LINK_URL : null;
}
