import { escapeHtml, percentEncode, replacing } from '../html/encodings';
import { Context } from './context';
import type { Data, Language, UnsafeRole, Written } from './language';
import { type Encoded, encodeInHost, encodeInPath, encodeInQuery } from './url-parts';
import { AFTER_DATA, defuseScheme, escapeUrlStart, hasAllowedScheme } from './url-scheme';
import { type UrlPart, type UrlState, startOfUrl, stepUrl } from './url-state';

const IN_DOCUMENT: UnsafeRole = { role: 'the document in a data: URL', onlyStrict: true };
const DOCUMENT_PARTS: readonly UrlPart[] = ['mediaType', 'documentType', 'document'];
const PATH_PARTS: readonly UrlPart[] = ['slash', 'segmentStart', 'segment'];

/** One image of a `srcset`, with its width or density. */
const CANDIDATE = /^\s*(\S+)(?:\s+[\d.]+[wx])?\s*$/;
const encodeListDelimiters = replacing(/[ \t\n\f\r]|^,|,$/g, percentEncode);

function encodePart({ part, pending }: UrlState, data: Data): Encoded | null {
  const { text, kind } = data;
  switch (part) {
    case 'hostStart':
    case 'host':
    case 'openHost':
      return encodeInHost(part, data);
    case 'parameterStart':
    case 'query':
    case 'descriptor':
      return encodeInQuery(part, data);
    case 'mediaType':
    case 'documentType':
      return /html|xml|script|,/i.test(text) ? { text: 'text/plain', blocked: 'scheme' } : text;
    case 'document':
      if (kind === 'urlEncoded' || pending === 'base64') return text;
      return percentEncode(kind === 'markup' ? text : escapeHtml(text));
    case 'opaque':
      return text;
    default:
      return encodeInPath(part, data);
  }
}

function escapeOne(context: Context<UrlState>, data: Data): Written | null {
  const { part, use } = context.state;
  const isList = use === 'images';
  if (part === 'start' || part === 'scheme')
    return escapeUrlStart(context, isList ? { ...data, text: encodeListDelimiters(data.text) } : data);
  const encoded = encodePart(context.state, data);
  if (encoded === null) return null;
  const inPart = typeof encoded === 'string' ? encoded : encoded.text;
  const text = isList ? encodeListDelimiters(inPart) : inPart;
  const after = context.after(text);
  return {
    text,
    context: after.state.part === 'slash' ? after.with(AFTER_DATA) : after,
    blocked: typeof encoded === 'string' ? undefined : encoded.blocked,
  };
}

/** Whether data that ends a `srcset` is a list of its own, such as `a.png 1x, b.png 2x`. */
function isImageList({ text, options }: Data): boolean {
  return text.split(/,\s+|(?<=\s[\d.]{1,9}[wx]),/).every((candidate) => {
    const url = CANDIDATE.exec(candidate)?.[1]?.replace(/^,+/, '');
    return url !== undefined && hasAllowedScheme(url, 'images', options.urlSchemes);
  });
}

const url: Language<UrlState> = {
  name: 'url',
  step: stepUrl,

  escape(context, data) {
    const { use, part, inner } = context.state;
    if (inner) {
      const written = inner.escape(data);
      return written && { ...written, context: context.around(written.context) };
    }
    if (data.text === '') return { text: '', context: part === 'slash' ? context.with(AFTER_DATA) : context };
    if (use === 'images' && (part === 'start' || part === 'descriptor') && /\s/.test(data.text)) {
      if (data.next === null) return null;
      if (data.next === '' && isImageList(data))
        return { text: data.text, context: context.after(data.text) };
    }
    return escapeOne(context, data);
  },

  shortcut({ part, pending }) {
    if (part === 'query' && pending === '') return 'percent';
    if (part === 'parameterStart') return 'word';
    return PATH_PARTS.includes(part) ? 'path' : 'none';
  },

  unsafeRole: ({ part }, kind) =>
    DOCUMENT_PARTS.includes(part) && kind !== 'markup' && kind !== 'number' ? IN_DOCUMENT : undefined,

  adjustLiteral(context, literal) {
    const { part, afterData } = context.state;
    if (!afterData) return literal;
    // With `a` empty, `/<% a %>/x` would name the host `x`. The path `/./x` means `/x`.
    if (part === 'slash') return /^[\t\n\r]*[/\\]/.test(literal) ? `.${literal}` : literal;
    return defuseScheme(context, literal);
  },
};

export const LINK_URL = Context.of(url, startOfUrl('link'));
export const IMAGE_URL = Context.of(url, startOfUrl('image'));
export const IMAGE_URLS = Context.of(url, startOfUrl('images'));
export const UNKNOWN_URL = Context.of(url, startOfUrl('unknown'));
