import type { IncomingMessage } from 'node:http';
import { HttpError } from './replies';

/** Reads a URL-encoded body. Any other encoding yields no CSRF token, so its request is refused later. */
export async function readForm(request: IncomingMessage, maxBytes: number): Promise<URLSearchParams> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxBytes) throw new HttpError(413, `The form is larger than ${maxBytes} bytes.`);
    chunks.push(chunk);
  }
  return new URLSearchParams(Buffer.concat(chunks).toString());
}
