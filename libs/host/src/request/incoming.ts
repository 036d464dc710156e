import type { IncomingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import type { PageRequest } from '../api';

/** The part of Node's `IncomingMessage` that the host uses. */
export interface Incoming {
  readonly method?: string;
  readonly url?: string;
  readonly httpVersion: string;
  readonly headers: IncomingHttpHeaders;
  readonly rawHeaders: readonly string[];
  readonly socket: { readonly remoteAddress?: string; readonly encrypted?: boolean };
}

/** A message whose headers announce a body is also the stream of that body. */
export function bodyStreamOf(incoming: Incoming): Readable | null {
  const { 'content-length': length, 'transfer-encoding': coding } = incoming.headers;
  const hasBody = coding !== undefined || Number(length) > 0;
  return hasBody && incoming instanceof Readable ? incoming : null;
}

const LOOPBACK = { remoteAddress: '127.0.0.1' };

/** A message as if it had come from this machine. */
export function localMessage(url: string, { method, headers: given = {}, body }: PageRequest): Incoming {
  const bytes = body === undefined ? null : Buffer.from(body);
  const headers: IncomingHttpHeaders = Object.create(null) as IncomingHttpHeaders;
  const rawHeaders: string[] = [];
  for (const [name, value] of Object.entries(given)) {
    const values = typeof value === 'string' ? [value] : (value ?? []);
    const key = name.toLowerCase();
    if (values.length > 0) headers[key] = values.join(key === 'cookie' ? '; ' : ', ');
    for (const each of values) rawHeaders.push(name, each);
  }
  if (bytes) headers['content-length'] = String(bytes.length);
  const message = {
    method: method?.toUpperCase() ?? (bytes ? 'POST' : 'GET'),
    url,
    httpVersion: '1.1',
    headers,
    rawHeaders,
    socket: LOOPBACK,
  };
  return bytes ? Object.assign(Readable.from([bytes]), message) : message;
}
