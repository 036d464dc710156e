import type { Context } from './context';
import type { Data, Written } from './language';
import { RUNNING_SCHEMES, SAFE_SCHEMES, type UrlState, type UrlUse } from './url-state';

const BLOCKED_URL = 'about:invalid#blocked';

export const AFTER_DATA: Partial<UrlState> = { afterData: true };
/** A scheme that the site allows is followed as a safe one that the states know. */
const ALLOWED_SCHEME: Partial<UrlState> = { pending: 'https', afterData: true };

/** Browsers skip spaces and control characters before a URL, and tabs and line breaks within it. */
const SCHEME = /^[\0- ]*([a-z][a-z\d+.\t\n\r-]*):/i;
const BITMAP = /^data:image\/(?:a?png|avif|bmp|gif|jpe?g|jxl|webp|x-icon|vnd\.microsoft\.icon)[;,]/i;
/** These are harmless where only an image, or a style's font, is loaded. */
const SVG_OR_FONT = /^data:(?:image\/svg\+xml[;,]|font\/|application\/(?:x-)?font-)/i;

/** Whether data may be the whole of this URL. A relative one has no scheme, and always may. */
export function hasAllowedScheme(url: string, use: UrlUse, siteSchemes: readonly string[]): boolean {
  const found = SCHEME.exec(url)?.[1];
  if (found === undefined || found === 'https') return true;
  const scheme = found.replace(/\s/g, '').toLowerCase();
  if (scheme === 'data' && use !== 'link')
    return BITMAP.test(url) || (use !== 'unknown' && SVG_OR_FONT.test(url));
  return isAllowed(scheme, use) || siteSchemes.includes(scheme);
}

function isAllowed(scheme: string, use: UrlUse): boolean {
  return use === 'unknown' ? !RUNNING_SCHEMES.includes(scheme) : SAFE_SCHEMES.includes(scheme);
}

/** Escapes data that begins a URL, or continues what may be its scheme. */
export function escapeUrlStart(context: Context<UrlState>, { text, options }: Data): Written {
  const { part, use } = context.state;
  if (part === 'start') {
    if (!hasAllowedScheme(text, use, options.urlSchemes)) {
      return { text: BLOCKED_URL, context: context.after(BLOCKED_URL), blocked: 'scheme' };
    }
    const after = context.after(text);
    const mayGoOn = after.state.part === 'scheme' || after.state.part === 'slash';
    if (!mayGoOn) return { text, context: after };
    return { text, context: after.with(options.urlSchemes.includes(text) ? ALLOWED_SCHEME : AFTER_DATA) };
  }
  const start = context.with(AFTER_DATA);
  const defused = defuseScheme(start, text);
  return { text: defused, context: start.after(defused), blocked: defused === text ? undefined : 'scheme' };
}

/**
 * Encodes a colon that would complete an unsafe scheme which data helped to write. In `href="<% s %>:go()"`
 * with `s` set to `javascript`, the colon becomes `%3A`.
 */
export function defuseScheme(context: Context<UrlState>, text: string): string {
  const colon = text.indexOf(':');
  if (colon < 0) return text;
  const { part, pending, use, afterData } = context.after(text.slice(0, colon)).state;
  if (part !== 'scheme' || !afterData || isAllowed(pending, use)) return text;
  return `${text.slice(0, colon)}%3A${text.slice(colon + 1)}`;
}
