import { messageOf } from '@samovar/common';
import { decodeText } from '@samovar/config';
import { Fault } from '@samovar/runtime';
import type { long } from '@samovar/sdk';
import { setImmediate } from 'node:timers/promises';
import { type Download, download } from '../outbound/download';
import { localMessage } from '../request/incoming';
import { findCharset, requireCharset } from '../response/charsets';
import { charsetNameOf } from '../response/content-type';
import { locationOf } from '../response/headers';
import { serveLocally } from '../serving/serve';
import { HttpFunctions } from './http-functions';

const REDIRECTS_FOLLOWED = 3;
const LONGEST_URL = 8_192;

/** The text of a download, in the charset that it names or that its bytes show. */
export function textOfDownload({ bytes, contentType }: Download): string {
  const name = charsetNameOf(contentType);
  return (name === undefined ? undefined : findCharset(name))?.decode(bytes) ?? decodeText(bytes).text;
}

/** @application HttpContext */
export class UrlFunctions extends HttpFunctions {
  private millis = this.exchange.services.settings['urls.timeout'];

  /** Sets how long this page waits for each URL, in milliseconds, up to `urls.timeout`. */
  setURLTimeout(millis: long): void {
    const most = this.exchange.services.settings['urls.timeout'];
    this.millis = millis > 0n ? Math.min(Number(millis), most) : most;
  }

  /** Whether a URL answers with success. Its host must be in `urls.allow`; a URL without one is of this site. */
  async URLExists(url: string | null): Promise<boolean> {
    return (await this.fetch(url, 'HEAD')) !== null;
  }

  /** Prints the text at a URL as data, or nothing on failure. For markup, write `raw(readURL(url))`. */
  async insertURL(url: string | null): Promise<void> {
    this.render.out.print(await this.readURL(url));
  }

  /**
   * The text at a URL, or `''` on failure.
   * @param charset By default the one that the answer names.
   */
  async readURL(url: string | null, charset?: string): Promise<string> {
    const wanted = charset === undefined ? undefined : requireCharset(charset);
    const answer = await this.fetch(url, 'GET');
    return answer ? this.scanned(wanted?.decode(answer.bytes) ?? textOfDownload(answer)) : '';
  }

  private async fetch(url: string | null, method: 'GET' | 'HEAD'): Promise<Download | null> {
    if (url === null || url.length > LONGEST_URL) return null;
    const { request, services } = this.exchange;
    try {
      const target = locationOf(url, request.uri);
      const answer = /^\/(?!\/)/.test(target)
        ? await this.fetchOwn(target, method)
        : await download(
            new URL(target.startsWith('//') ? `${request.getScheme()}:${target}` : target),
            services.allowList,
            {
              method,
              redirects: REDIRECTS_FOLLOWED,
              millis: this.millis,
              mostBytes: services.settings['urls.maxSize'],
            },
          );
      return answer.status < 300 ? answer : null;
    } catch (error) {
      services.log.warn(messageOf(error), this.exchange.logFields());
      return null;
    }
  }

  /**
   * Fetches a URL of this site from the same release, without cookies. It uses no network, so a forged `Host`
   * header cannot redirect it.
   */
  private async fetchOwn(url: string, method: string): Promise<Download> {
    const { releaseContext, isNested } = this.exchange;
    if (isNested) throw new Fault('a page that another page is reading cannot read a third');
    // Lets other requests in between the passes of a loop.
    await setImmediate();
    const { status, headers, body } = await serveLocally(releaseContext, localMessage(url, { method }), {
      isNested: true,
    });
    return { status, contentType: String(headers['content-type'] ?? ''), bytes: body };
  }
}
