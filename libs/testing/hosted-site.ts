import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type Server, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { Builder } from '@samovar/builder';
import { loadSite } from '@samovar/config';
import { Host, type HostOptions, type Page, type PageRequest, type RequestReport } from '@samovar/host';
import type { Log, LogFields, Routes } from '@samovar/sdk';

export type Files = Record<string, string | Buffer>;

export interface Options extends Partial<HostOptions> {
  set?: Record<string, string>;
  /** The `init` of an application that only adds actions and filters. */
  routes?: (routes: Routes) => void;
}

const cleanUps: (() => unknown)[] = [];

afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

export function writeSite(files: Files, root = mkdtempSync(path.join(os.tmpdir(), 'samovar-host-'))) {
  cleanUps.push(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
  return root;
}

/** Files from `{ 'a/b(String s)': 'code' }`. */
export function templates(sources: Record<string, string>): Files {
  return Object.fromEntries(
    Object.entries(sources).map(([head, code]) => {
      const [, folder = '', name, rest] = /^(.*\/)?(\w+)(.*)$/.exec(head)!;
      return [`${folder}${name}.tea`, `<% template ${name}${rest || '()'} ${code}`];
    }),
  );
}

export async function listen(server: Server) {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  cleanUps.push(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  return (server.address() as AddressInfo).port;
}

/** Builds a site, given as files or as a folder, and starts a host on it. */
export async function startSite(files: Files | string, { set, routes, ...options }: Options = {}) {
  const root = typeof files === 'string' ? files : writeSite(files);
  const site = await loadSite(root, { set, env: {} });
  const builder = await Builder.open(site);
  const build = async () => {
    const { release, diagnostics } = await builder.build();
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    return release;
  };

  const lines: { level: string; message: string; fields: LogFields }[] = [];
  const at =
    (level: string): Log['info'] =>
    (message, fields = {}) =>
      void lines.push({ level, message, fields });
  const reports: RequestReport[] = [];
  const host = await Host.start({
    site,
    declarations: builder.declarations,
    log: { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') },
    onRequest: (report) => reports.push(report),
    applications: routes && new Map([['Web', { init: (config) => routes(config.getRoutes()) }]]),
    ...options,
  });
  cleanUps.push(() => host.stop());
  const live = host.load(await build());

  const get = async (url: string, request?: PageRequest) => withText(await live.fetch(url, request));
  return {
    root,
    host,
    live,
    lines,
    reports,
    build,
    get,
    text: async (url: string, request?: PageRequest) => (await get(url, request)).text,
    status: async (url: string, request?: PageRequest) => (await get(url, request)).status,
    /** Gives the port of a real server. */
    listen: () => listen(createServer((request, response) => live.handle(request, response))),
  };
}

export type TestSite = Awaited<ReturnType<typeof startSite>>;

export function withText(page: Page) {
  return { ...page, text: page.body.toString() };
}

export function form(body: string, headers: Record<string, string> = {}): PageRequest {
  return { body, headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers } };
}
