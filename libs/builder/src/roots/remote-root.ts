import { SamovarError, codeOf, messageOf } from '@samovar/common';
import { maskUrl } from '@samovar/config';
import { hashOf } from '@samovar/release';
import http from 'node:http';
import https from 'node:https';
import { TOO_LARGE } from '../disk/file-cache';
import { parseListing } from './listing';
import { type Content, type Listed, TEMPLATE_EXTENSION, type TemplateRoot, isPlainPath } from './root';

const MAX_LISTING_SIZE = 32 * 2 ** 20;

/**
 * A template server. Its listing has modification times, which are ignored: every template is fetched
 * at every compile, and its bytes decide whether it has changed.
 */
export class RemoteRoot implements TemplateRoot {
  private readonly base: URL;
  private readonly client: typeof http | typeof https;
  private readonly agent: http.Agent;

  constructor(
    url: string,
    private readonly timeout: number,
  ) {
    if (!URL.canParse(url)) throw new SamovarError(`the template root ${maskUrl(url)} is not a valid URL`);
    this.base = new URL(url);
    this.base.pathname = this.base.pathname.replace(/\/*$/, '/');
    this.client = this.base.protocol === 'https:' ? https : http;
    this.agent = new this.client.Agent({ keepAlive: true });
  }

  async list(): Promise<Listed[]> {
    const body = await this.get(this.base, MAX_LISTING_SIZE);
    const names = body === TOO_LARGE ? undefined : parseListing(body);
    if (!names) throw this.failure(this.base, 'the answer is not a list of templates');
    // A name that still has an extension is of some other kind of file.
    return names
      .filter((name) => isPlainPath(name) && !/\.[^/]*$/.test(name))
      .sort()
      .map((name) => {
        const file = name + TEMPLATE_EXTENSION;
        const url = new URL(this.base);
        url.pathname += file.split('/').map(encodeURIComponent).join('/');
        return {
          file: file.normalize(),
          origin: maskUrl(url.href),
          read: (maxSize) => this.read(url, maxSize),
        };
      });
  }

  async close(): Promise<void> {
    this.agent.destroy();
  }

  private async read(url: URL, maxSize: number): Promise<Content> {
    const bytes = await this.get(url, maxSize);
    return bytes === TOO_LARGE ? bytes : { bytes, hash: hashOf(bytes) };
  }

  private async get(url: URL, maxSize: number): Promise<Buffer | typeof TOO_LARGE> {
    const signal = AbortSignal.timeout(this.timeout);
    try {
      const response = await this.open(url, signal);
      if (response.statusCode !== 200) {
        response.destroy();
        throw new Error(`the answer has status ${response.statusCode}`);
      }
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of response as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > maxSize) return TOO_LARGE;
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } catch (cause) {
      const why = signal.aborted ? `no answer in ${this.timeout} ms` : (codeOf(cause) ?? messageOf(cause));
      throw this.failure(url, why, cause);
    }
  }

  private open(url: URL, signal: AbortSignal): Promise<http.IncomingMessage> {
    return new Promise((resolve, reject) => {
      const request = this.client.get(url, { agent: this.agent, signal }, resolve);
      request.on('error', (error) => {
        // The server may close an idle connection just as it is used again.
        if (request.reusedSocket && codeOf(error) === 'ECONNRESET') resolve(this.open(url, signal));
        else reject(error);
      });
    });
  }

  private failure(url: URL, why: string, cause?: unknown): SamovarError {
    return new SamovarError(`cannot read ${maskUrl(url.href)} from the template server: ${why}`, {
      remedy: 'Check that the server is running and that template.path names it.',
      cause,
    });
  }
}
