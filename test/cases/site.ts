import { buildOnce, formatDiagnostics } from '@samovar/builder';
import { SamovarError, formatWarning } from '@samovar/common';
import { loadSite } from '@samovar/config';
import { Host } from '@samovar/host';
import { type IncomingHttpHeaders, createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { folderWith } from '@samovar/testing/folders';
import type { Case } from './case';

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
  /** The address that was asked for, against which the page's links resolve. */
  url: URL;
}

const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

/** Compiles a case's site, and gives what `samovar check` would report of it. */
export async function checkSite(given: Case) {
  try {
    const site = await loadSite(writeSite(given), { set: settingsOf(given), env: {} });
    const build = await buildOnce(site);
    const reports = [
      ...[...site.warnings, ...build.warnings].map(formatWarning),
      ...formatDiagnostics(build.diagnostics, build.sources),
    ];
    const worst = !build.ok ? 'error' : reports.length > 0 ? 'warning' : 'none';
    return { worst, output: reports.join('\n'), site, build };
  } catch (error) {
    if (!(error instanceof SamovarError)) throw error;
    return { worst: 'error', output: error.message };
  }
}

/** Makes the case's request over a real socket, since Node itself refuses some headers. */
export async function requestPage(given: Case, { site, build }: Awaited<ReturnType<typeof checkSite>>) {
  const host = await Host.start({ site, declarations: build.declarations, log: SILENT });
  const release = host.load(build.release);
  const server = createServer((incoming, outgoing) => release.handle(incoming, outgoing));
  try {
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    return await send(given, (server.address() as AddressInfo).port);
  } finally {
    server.close().closeAllConnections();
    await host.stop();
  }
}

function writeSite({ page, app, files = {} }: Case) {
  const contents = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? content : Buffer.from(String(content.hex), 'hex'),
  ]);
  return folderWith({
    ...Object.fromEntries(contents),
    ...(page && { 'p.tea': page }),
    ...(app && { 'WEB-INF/app.ts': app }),
  });
}

function settingsOf({ app, set = {} }: Case) {
  return {
    ...(app && { 'applications.App.class': 'app#App', 'template.imports': 'app' }),
    ...Object.fromEntries(Object.entries(set).map(([key, value]) => [key, String(value)])),
  };
}

function send({ path = '/p', query, headers, form }: Case, port: number) {
  const url = new URL(path, 'http://localhost');
  if (query) url.search = new URLSearchParams(query).toString();
  const options = {
    host: '127.0.0.1',
    port,
    path: url.pathname + url.search,
    method: form ? 'POST' : 'GET',
    headers: {
      host: url.host,
      ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
      ...headers,
    },
  };
  return new Promise<Answer>((resolve, reject) => {
    request(options, (response) => {
      const { statusCode: status, headers } = response;
      buffer(response).then((body) => resolve({ status, headers, body: body.toString(), url }), reject);
    })
      .on('error', reject)
      .end(form);
  });
}
