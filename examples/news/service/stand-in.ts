// Stands in for the services that a real paper would have. It listens on loopback, and keeps comments in memory.
import { once } from 'node:events';
import { type IncomingMessage, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { Comment, type Weather } from '../WEB-INF/model';
import { matchesAt, standings } from './league';

const WEATHER: Weather = { celsius: 11.5, sky: 'cloudy' };
const MILLIS_PER_MATCH_MINUTE = 3000;

export interface StandInOptions {
  /** By default, any that is free. */
  readonly port?: number;
  /** The minute of the live matches. By default they run twenty times as fast as real ones. */
  readonly minute?: () => number;
}

export interface StandIn {
  readonly url: string;
  close(): void;
}

export async function startStandIn({
  port = 0,
  minute = runningMinute,
}: StandInOptions = {}): Promise<StandIn> {
  const comments = new Map<string | null, Comment[]>();

  async function answer(request: IncomingMessage): Promise<unknown> {
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://127.0.0.1');
    const language = searchParams.get('language') === 'ru' ? 'ru' : 'en';
    const article = searchParams.get('article');
    switch (`${request.method} ${pathname}`) {
      case 'GET /matches':
        return matchesAt(minute(), language);
      case 'GET /standings':
        return standings(language);
      case 'GET /weather':
        return WEATHER;
      case 'GET /comments':
        return comments.get(article) ?? [];
      case 'POST /comments': {
        const comment = Comment.parse({ ...Object(await json(request)), posted: new Date() });
        comments.set(article, [...(comments.get(article) ?? []), comment]);
        return comment;
      }
      default:
        throw new Error('there is no such operation');
    }
  }

  const server = createServer((request, response) => {
    answer(request).then(
      (value) => response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(value)),
      (error: unknown) => response.writeHead(400, { 'Content-Type': 'text/plain' }).end(String(error)),
    );
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

function runningMinute(): number {
  return 1 + (Math.floor(Date.now() / MILLIS_PER_MATCH_MINUTE) % 90);
}
