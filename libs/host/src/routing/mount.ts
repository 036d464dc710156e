import type { Settings } from '@samovar/config';
import type { Separators } from '../request/parameters';
import { HttpError } from '../response/http-error';

/** A request's path within the site. */
export interface Address {
  /** As sent, without the context path or spiderable parameters. Empty for the bare context path. */
  readonly raw: string;
  readonly path: string;
  /** The parameters in a spiderable path, as sent. */
  readonly embedded: string | null;
}

/** Maps URL paths to addresses and template names, according to the site's context path and endings. */
export class Mount {
  readonly contextPath: string;
  readonly separators: Separators;
  private readonly querySeparator: string;
  private readonly defaultTemplate: string;
  /** The endings that a template's URL may have, each with its leading dot. */
  private readonly endings: readonly string[];

  constructor(settings: Settings) {
    this.contextPath = settings['server.contextPath'] ?? '';
    this.separators = { parameter: settings['separator.parameter'], value: settings['separator.value'] };
    this.querySeparator = settings['separator.query'];
    this.defaultTemplate = settings['template.default'];
    this.endings = settings['server.urlEndings'].map((ending) => ending.replace(/^\*?\.?/, '.'));
  }

  /** Null for a path outside the site. @throws HttpError if it is malformed. */
  locate(uri: string): Address | null {
    if (!uri.startsWith(this.contextPath)) return null;
    const whole = uri.slice(this.contextPath.length);
    const cut = whole.indexOf(this.querySeparator);
    const raw = cut < 0 ? whole : whole.slice(0, cut);
    if (raw !== '' && !raw.startsWith('/')) return null;
    const path = decodePath(raw);
    // Browsers resolve `.` and `..` before they send a request. A path such as `/a/../admin` can only be an
    // attempt to bypass a filter.
    if (/\/\.\.?(?:\/|$)/.test(path)) return null;
    return { raw, path, embedded: cut < 0 ? null : whole.slice(cut + this.querySeparator.length) };
  }

  /** The template that a path names, and the one that it would name with a slash added. */
  templatesAt(path: string): [named: string | null, folder: string | null] {
    const ending = this.endings.find((each) => path.endsWith(each)) ?? '';
    let [start, end] = [0, path.length - ending.length];
    while (path[start] === '/') start++;
    while (end > start && path[end - 1] === '/') end--;
    const name = path.slice(start, end).replaceAll('/', '.');
    if (ending) return [name, null];
    const index = name === '' ? this.defaultTemplate : `${name}.${this.defaultTemplate}`;
    return path.endsWith('/') ? [index, null] : [name, index];
  }

  /** The path by which a visitor would ask for a template: `/a/b` for `a.b`, and `/a/` for `a.index`. */
  usualPathOf(template: string): string {
    const path = `/${template.replaceAll('.', '/')}`;
    return path.endsWith(`/${this.defaultTemplate}`) ? path.slice(0, -this.defaultTemplate.length) : path;
  }

  /** All the plain paths of a template: `/a/index` and `/a/` for `a.index`. */
  pathsOf(template: string): string[] {
    const path = `/${template.replaceAll('.', '/')}`;
    return [...new Set([path, ...this.endings.map((ending) => path + ending), this.usualPathOf(template)])];
  }
}

function decodePath(raw: string): string {
  try {
    const path = decodeURIComponent(raw);
    if (!path.includes('\0')) return path;
  } catch {
    // Refused below.
  }
  throw new HttpError(400, 'The path of this URL is malformed.');
}
