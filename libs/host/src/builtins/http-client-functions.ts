import { Fault } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { download } from '../outbound/download';
import { checkHeaderName, headerValue } from '../response/headers';
import { HttpFunctions } from './http-functions';
import { textOfDownload } from './url-functions';

type HeaderMap = Map<unknown, unknown> | null;

/**
 * Requests to the hosts in `urls.allow`. Each gives the body whatever the status, follows no
 * redirect, and fails the page if no answer comes. A port of -1 is the usual one.
 * @application HttpApplication
 */
export class HttpClientFunctions extends HttpFunctions {
  /** The body of a GET over HTTP. */
  doGet(host: string, path: string, port: int, headers: HeaderMap, timeoutMillis: int): Promise<string> {
    return this.call(urlOf('http', host, port, path), undefined, headers, timeoutMillis);
  }

  /** The body of a GET over HTTPS. */
  doSecureGet(
    host: string,
    path: string,
    port: int,
    headers: HeaderMap,
    timeoutMillis: int,
  ): Promise<string> {
    return this.call(urlOf('https', host, port, path), undefined, headers, timeoutMillis);
  }

  /** The body of the answer to a POST over HTTP. */
  doPost(
    host: string,
    path: string,
    body: string | null,
    port: int,
    headers: HeaderMap,
    timeoutMillis: int,
  ): Promise<string> {
    return this.call(urlOf('http', host, port, path), body ?? '', headers, timeoutMillis);
  }

  /** The body of the answer to a POST over HTTPS. */
  doSecurePost(
    host: string,
    path: string,
    body: string | null,
    port: int,
    headers: HeaderMap,
    timeoutMillis: int,
  ): Promise<string> {
    return this.call(urlOf('https', host, port, path), body ?? '', headers, timeoutMillis);
  }

  private async call(url: URL, body: string | undefined, given: HeaderMap, millis: number): Promise<string> {
    const { allowList, settings } = this.exchange.services;
    const text = (value: unknown): string => this.scanned(this.render.plainText(value));
    const headers = [...(given ?? [])].map(([name, value]): [string, string] => [
      checkHeaderName(text(name)),
      headerValue(text(value)),
    ]);
    if (body !== undefined && !headers.some(([name]) => name.toLowerCase() === 'content-type')) {
      headers.push(['Content-Type', 'application/x-www-form-urlencoded']);
    }
    const answer = await download(url, allowList, {
      method: body === undefined ? 'GET' : 'POST',
      headers,
      body,
      redirects: 0,
      millis: Math.min(millis > 0 ? millis : Infinity, settings['urls.timeout']),
      mostBytes: settings['urls.maxSize'],
    });
    return this.scanned(textOfDownload(answer));
  }
}

function urlOf(scheme: string, host: string, port: number, path: string): URL {
  const text = `${scheme}://${host}${port < 0 ? '' : `:${port}`}${path.startsWith('/') ? '' : '/'}${path}`;
  if (/^(?:[\w.-]+|\[[\da-f:.]+\])$/i.test(host) && URL.canParse(text)) return new URL(text);
  throw new Fault(`${JSON.stringify(host.slice(0, 80))} with port ${port} is not a host`);
}
