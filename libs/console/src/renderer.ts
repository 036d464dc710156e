import { loadSite } from '@samovar/config';
import { Host, type LoadedRelease } from '@samovar/host';
import type { Application, Log } from '@samovar/sdk';
import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { CONSOLE_PATH, urlOf } from './urls';
import { SITE_FOLDER, readBundle } from './bundle';
import { HttpError, type Reply } from './replies';
import type { ConsoleRequest } from './request';

/** The host logs nothing, because faults are thrown to the caller, which decides whether to log them. */
const NO_LOG: Log = { debug() {}, info() {}, warn() {}, error() {} };

/** Runs the console's own templates, on a host that shares nothing with the site's. */
export class Renderer {
  static async open(applications: ReadonlyMap<string, Application>): Promise<Renderer> {
    const [site, { release, declarations }] = await Promise.all([
      loadSite(SITE_FOLDER, { env: {} }),
      readBundle(),
    ]);
    const host = await Host.start({ site, declarations, applications, log: NO_LOG });
    return new Renderer(host.load(release));
  }

  private constructor(private readonly release: LoadedRelease) {}

  serveAsset(request: IncomingMessage, response: ServerResponse): void {
    this.release.handle(request, response);
  }

  /**
   * Renders one of the console's templates.
   * @param args if unset, the arguments are taken from the query
   * @throws whatever one of the template's functions threw
   */
  async show(
    template: string,
    request: ConsoleRequest | null,
    args?: Readonly<Record<string, unknown>>,
  ): Promise<Reply> {
    const nonce = randomBytes(16).toString('base64url');
    const { status, body, fault } = await this.release.render(template, args, {
      url: request && !args ? urlOf(request) : CONSOLE_PATH,
      attributes: { request, nonce },
      bindParameters: !args,
    });
    if (fault) throw fault.cause ?? fault;
    if (status !== 200) throw new HttpError(status, "This page's address is malformed.");
    const headers = {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': policyOf(nonce),
    };
    return { status, headers, body };
  }
}

/** Scripts are allowed by nonce, because `'self'` would also allow the site's files. */
function policyOf(nonce: string): string {
  return [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
