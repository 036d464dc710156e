import { posix } from 'node:path';
import { decodeText } from '@samovar/config';
import { Fault, Markup, type Text } from '@samovar/runtime';
import { bindParameters } from '../binding/parameters';
import { FORM_SEPARATORS, Parameters } from '../request/parameters';
import { splitTarget } from '../request/request';
import { requireCharset } from '../response/charsets';
import { essenceOf, isTextual } from '../response/content-type';
import { locationOf } from '../response/headers';
import { HttpFunctions } from './http-functions';

const LONGEST_PATH = 8_192;

/** Each file is decoded once, and the runtime keeps what it learns about printing it. */
const markups = new WeakMap<Buffer, Markup>();

/** The missing files that each release has logged. A visitor may choose the paths, so only so many are. */
const loggedAsMissing = new WeakMap<object, Set<string>>();
const MOST_LOGGED_AS_MISSING = 100;

function markupOf(bytes: Buffer): Markup {
  const markup = markups.get(bytes) ?? Markup.raw(decodeText(bytes).text);
  markups.set(bytes, markup);
  return markup;
}

/** @application HttpContext */
export class FileFunctions extends HttpFunctions {
  /** Whether the release has this file. `/x` is from the site's root, and `x` beside the request's path. */
  fileExists(path: string | null): boolean {
    return this.find(path) !== null;
  }

  /** Prints a file of the release as markup, or nothing if it is missing. */
  insertFile(path: string | null): void {
    const bytes = this.read(path);
    if (bytes) this.render.out.print(markupOf(bytes));
  }

  /**
   * The text of a file of the release, or `''` if it is missing.
   * @param charset By default UTF-8, or what the file's bytes show.
   */
  readFile(path: string | null, charset?: string): string {
    const bytes = this.read(path);
    if (!bytes) return '';
    this.budget.allowString(bytes.length);
    if (charset === undefined) return markupOf(bytes).text;
    return this.scanned(
      requireCharset(charset)
        .decode(bytes)
        .replace(/^\ufeff/, ''),
    );
  }

  /** Prints the page or file at a path of this site, which may have a query; nothing if there is none. */
  async insertPath(path: string | null): Promise<void> {
    if (path === null || path.length > LONGEST_PATH) return;
    const { request, response, releaseContext, filters, services } = this.exchange;
    const [uri, query] = splitTarget(
      locationOf(path.startsWith('/') ? request.getContextPath() + path : path, request.uri),
    );
    const route = releaseContext.router.find(uri);
    if (!route) return;
    if (!route.template) {
      const { asset, address } = route;
      if (asset && isTextual(essenceOf(asset.contentType))) this.render.out.print(markupOf(asset.bytes));
      else this.insertFile(address.path);
      return;
    }
    if (!route.filters.every((filter) => filters.includes(filter))) {
      throw new Fault(`cannot insert ${uri}: it is behind a filter that this request has not passed`);
    }

    const own = new Parameters(services.settings['limits.parameters']);
    own.parse(query ?? '', FORM_SEPARATORS, undefined);
    const { name, signature } = route.template;
    const args = bindParameters(
      signature.parameters,
      new Map([...request.parameters(), ...own.values]),
      this.budget,
    );
    const { status, type } = response;
    this.budget.enter();
    try {
      await this.render.run(name, args);
    } finally {
      this.budget.leave();
      // The inserted page's status and headers apply to it alone, so the outer page's are restored.
      response.setStatus(status);
      if (response.type !== type) response.setContentType(type.header);
    }
  }

  /** What `insertPath` would print. */
  readPath(path: string | null): Promise<Text> {
    return this.render.out.recordingAsync(() => this.insertPath(path));
  }

  /** As `find`, and logs the first time that a file is missing, since the page shows no sign of it. */
  private read(path: string | null): Buffer | null {
    const bytes = this.find(path);
    if (bytes || path === null) return bytes;
    const { releaseContext, services } = this.exchange;
    const logged = loggedAsMissing.get(releaseContext) ?? new Set();
    const shown = JSON.stringify(path.slice(0, 200));
    if (logged.size < MOST_LOGGED_AS_MISSING && !logged.has(shown)) {
      loggedAsMissing.set(releaseContext, logged.add(shown));
      const message = `the release has no file ${shown}: it is missing, or files.include leaves it out`;
      services.log.warn(message, this.exchange.logFields());
    }
    return null;
  }

  private find(path: string | null): Buffer | null {
    if (path === null || this.scanned(path).length > LONGEST_PATH) return null;
    const here = this.exchange.request.getPathInfo();
    const folder = path.startsWith('/') ? '' : here.slice(0, here.lastIndexOf('/') + 1);
    // Made relative first, so that a path which climbs above the root keeps its `..` and finds nothing.
    return this.exchange.releaseContext.contents.file(posix.normalize(`./${folder}${path}`));
  }
}
