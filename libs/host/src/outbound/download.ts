import { messageOf } from '@samovar/common';
import { Fault } from '@samovar/runtime';
import type { AllowList } from './allow-list';

export interface Download {
  readonly status: number;
  readonly contentType: string | null;
  readonly bytes: Buffer;
}

export interface DownloadOptions {
  readonly method: 'GET' | 'HEAD' | 'POST';
  readonly headers?: [name: string, value: string][];
  readonly body?: string;
  /** The most redirects to follow. */
  readonly redirects: number;
  /** The time limit for the whole download, including redirects and the body. */
  readonly millis: number;
  readonly mostBytes: number;
}

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** Fetches from an allowed host, within limits. @throws Fault */
export async function download(
  first: URL,
  allowList: AllowList,
  options: DownloadOptions,
): Promise<Download> {
  const { method, headers, body, redirects, millis, mostBytes } = options;
  const signal = AbortSignal.timeout(millis);
  let url = first;
  try {
    for (let followed = 0; ; followed++) {
      if (!allowList.allows(url)) throw new Error('that host is not in urls.allow');
      const response = await fetch(url, { method, headers, body, signal, redirect: 'manual' });
      const location = REDIRECTS.has(response.status) ? response.headers.get('location') : null;
      if (location === null || followed === redirects) {
        const bytes = await readAll(response, mostBytes);
        return { status: response.status, contentType: response.headers.get('content-type'), bytes };
      }
      await response.body?.cancel();
      url = new URL(location, url);
    }
  } catch (error) {
    const reason = signal.aborted ? `no answer in ${millis} ms` : messageOf((error as Error).cause ?? error);
    // The message leaves out the query, which may hold an API key.
    throw new Fault(`cannot fetch ${url.protocol}//${url.host}${url.pathname}: ${reason}`);
  }
}

/** Counts bytes after decompression, so a small download cannot grow past the limit. */
async function readAll({ body }: Response, mostBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > mostBytes)
      throw new Error(`the answer exceeds urls.maxSize, ${mostBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
