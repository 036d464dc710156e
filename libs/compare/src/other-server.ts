import { SamovarError, codeOf, messageOf } from '@samovar/common';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { Answer } from './answer';

const TIMEOUT_MILLIS = 30_000;
const MAX_BODY_BYTES = 64 * 2 ** 20;
/** After one of these, no other path would fare better. */
const UNREACHABLE = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E\w+UNREACH|EPROTO)$|CERT/;

/** The server that a site is compared with. It is sent GET requests only, and no redirect is followed. */
export class OtherServer {
  /** The site is given these too, so that a page which prints its host's name is the same on both. */
  readonly headers: Readonly<Record<string, string>>;
  private readonly prefix: string;

  constructor(private readonly url: URL) {
    this.headers = { host: url.host, accept: '*/*', 'user-agent': 'samovar-compare' };
    this.prefix = url.pathname.replace(/\/$/, '');
  }

  /**
   * Gives the answer, or why there was none.
   * @throws SamovarError if the server cannot be reached at all
   */
  async get(path: string): Promise<Answer | string> {
    const signal = AbortSignal.timeout(TIMEOUT_MILLIS);
    try {
      return await this.request(path, signal);
    } catch (cause) {
      if (!UNREACHABLE.test(codeOf(cause) ?? ''))
        return signal.aborted ? `no answer within ${TIMEOUT_MILLIS / 1000} s` : messageOf(cause);
      throw new SamovarError(`cannot reach ${this.url.origin}: ${messageOf(cause) || codeOf(cause)}`, {
        remedy: 'Check --with, and that the server is running.',
        cause,
      });
    }
  }

  /** Where a redirect from `path` leads, as a path if it stays on this server. */
  destination(path: string, location: string): string {
    const { origin } = this.url;
    if (!URL.canParse(location, origin)) return location;
    const { href } = new URL(location, origin + path);
    const base = [origin + this.prefix, origin].find((each) => href.startsWith(`${each}/`)) ?? '';
    return href.slice(base.length);
  }

  private async request(path: string, signal: AbortSignal): Promise<Answer> {
    const client = this.url.protocol === 'https:' ? https : http;
    const request = client.get(this.url, { path: this.prefix + path, headers: this.headers, signal });
    const [response] = (await once(request, 'response')) as [http.IncomingMessage];
    // From here on a failure ends the loop below.
    request.on('error', () => undefined);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > MAX_BODY_BYTES)
        throw new Error(`the body is over ${MAX_BODY_BYTES} bytes`);
      chunks.push(chunk);
    }
    return { status: response.statusCode!, headers: response.headers, body: Buffer.concat(chunks) };
  }
}
