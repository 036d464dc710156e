// A site that can be made to wait, fail and keep a session, and ways to look at the edge that serves it.

import { existsSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import type { Node } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { eventually } from '@samovar/testing/waiting';

export const PROBE = `
import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Application, ApplicationConfig, Log } from 'samovar';

export class Probe implements Application {
  private log!: Log;

  init(config: ApplicationConfig): void {
    if (existsSync(process.env.BROKEN_IF ?? '')) throw new Error('the kettle is missing');
    this.log = config.getLog();
    const routes = config.getRoutes();
    routes.all('/echo', (request) => ({ json: [request.getMethod(), request.getParameter('text')] }), { csrf: false });
    routes.get('/visits', async (request) => {
      const session = await request.getSession();
      const visits = Number(session.getAttribute('visits') ?? 0) + 1;
      session.setAttribute('visits', visits);
      return { json: visits };
    });
  }
  destroy(): void {
    this.log.info('probe destroyed');
  }
  pid(): string {
    return String(process.pid);
  }
  modules(): string {
    return Object.keys(require('node:module')._cache).join('\\n');
  }
  forget(): void {
    void Promise.reject(new Error('nobody awaits this'));
  }
  fail(): void {
    throw new Error('the pot is cracked');
  }
  async hold(folder: string): Promise<void> {
    writeFileSync(folder + '/arrived', '');
    while (!existsSync(folder + '/go')) await sleep(10);
  }
}`;

export const version = (number: number) => ({ 'index.tea': `<% template index() %>version ${number}` });

export const SITE = {
  'WEB-INF/teaservlet.properties': 'applications.Probe.class = ./probe.ts#Probe\n',
  'WEB-INF/probe.ts': PROBE,
  ...version(1),
  'pid.tea': '<% template pid() pid() %>',
  'modules.tea': '<% template modules() modules() %>',
  'forget.tea': '<% template forget() forget() %>forgotten',
  'fail.tea': '<% template fail()\nfail() %>',
  'deep.tea': "<% template deep() call deep(); '.' %>",
  'large.tea': '<% template large(String text) foreach (i in 1..25000) { text } %>',
  'hold.tea': '<% template hold(String folder) hold(folder) %>released',
  'public/robots.txt': 'User-agent: *\n',
};

export interface Reply {
  readonly status: number;
  readonly headers: http.IncomingHttpHeaders;
  readonly body: string;
}

/** On a connection of its own unless given an agent, so that requests spread over the workers. */
export function ask(url: string, options: http.RequestOptions = {}, body?: string) {
  return new Promise<Reply>((resolve, reject) => {
    const request = http.request(url, { agent: false, ...options }, (response) => {
      response
        .toArray()
        .then((chunks) => Buffer.concat(chunks).toString())
        .then((body) => resolve({ status: response.statusCode!, headers: response.headers, body }), reject);
    });
    request.on('error', reject).end(body);
  });
}

/** Resolves when a request has reached the application, where it stays until `release`. */
export async function holdRequest(edge: Node) {
  const folder = folderWith();
  const reply = ask(`${edge.url}/hold?folder=${folder}`, { headers: { connection: 'keep-alive' } });
  // A test looks at a failure later.
  reply.catch(() => {});
  await eventually(() => expect(existsSync(path.join(folder, 'arrived'))).toBe(true));
  return { reply, release: () => writeFileSync(path.join(folder, 'go'), '') };
}

/** The value of each series, by its name without the prefix and with its labels as printed. */
export async function metricsOf(edge: Node): Promise<Record<string, number>> {
  const { body } = await ask(`${edge.opsUrl}/metrics`);
  return Object.fromEntries(
    [...body.matchAll(/^samovar_(.*) (\S+)$/gm)].map(([, series, value]) => [series, Number(value)]),
  );
}

export function logOf(edge: Node) {
  return [...edge.stdout.matchAll(/^(\{.*)\n/gm)].map(([, line]) => JSON.parse(line!));
}

export async function readinessOf(edge: Node) {
  const { status, body } = await ask(`${edge.opsUrl}/readyz`);
  return `${status} ${body.trim()}`;
}
