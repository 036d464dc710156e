import { codeOf } from '@samovar/common';
import type { Settings } from '@samovar/config';
import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';

/** The socket stays open this long, because closing with unread input resets it and the client loses the answer. */
const LINGER_MILLIS = 1000;

/** Answers what could not be read as a request, and closes its connection. */
export function refuseClient(error: Error, socket: Duplex, settings: Settings): void {
  // The parser reports another error for each later chunk, and only the first is answered.
  if (socket.writableEnded) return;
  if (!socket.writable || codeOf(error) === 'ECONNRESET') return void socket.destroy();

  const [status, reason] = explain(codeOf(error), settings);
  const body = `${reason}\n`;
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'Connection: close',
    'Content-Type: text/plain; charset=utf-8',
    `Content-Length: ${body.length}`,
    'X-Content-Type-Options: nosniff',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`);
  setTimeout(() => socket.destroy(), LINGER_MILLIS).unref();
}

function explain(code: string | undefined, settings: Settings): [status: number, reason: string] {
  switch (code) {
    case 'HPE_HEADER_OVERFLOW':
      return [431, `The URL and headers are larger than ${settings['server.maxHeaderSize']} bytes.`];
    case 'ERR_HTTP_REQUEST_TIMEOUT':
      return [408, 'The request took too long to arrive.'];
    default:
      return [400, 'The request is not valid HTTP.'];
  }
}
