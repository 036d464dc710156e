import type { IncomingMessage } from 'node:http';
import { Refusal } from '../replies';

/** A URL-encoded body. Any other kind gives no fields that mean anything, and so no CSRF token. */
export async function readForm(request: IncomingMessage, mostBytes: number): Promise<URLSearchParams> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > mostBytes) throw new Refusal(413, `The form is larger than ${mostBytes} bytes.`);
    chunks.push(chunk);
  }
  return new URLSearchParams(Buffer.concat(chunks).toString());
}
