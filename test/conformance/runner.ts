import { once } from 'node:events';
import { type IncomingMessage, createServer, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Builder } from '@samovar/builder';
import type { Diagnostic } from '@samovar/compiler';
import { loadSite } from '@samovar/config';
import { Host } from '@samovar/host';
import { listen, writeSite } from '@samovar/testing/hosted-site';
import { CASES_FOLDER, type Case } from './cases';

export const FIXTURE = `${join(CASES_FOLDER, 'fixture/league.ts')}#LeagueContext`;
export const ASYNC_FIXTURE = `${join(__dirname, 'async-league.ts')}#AsyncLeagueContext`;

/** What became of a case: its first compile error, or else the response. */
export interface Outcome {
  error?: Diagnostic;
  status?: number;
  headers?: Record<string, unknown>;
  body?: string;
}

export type Runner = (testCase: Case) => Promise<Outcome>;

const ignore = () => undefined;

/** Builds one site that holds all the cases, and serves it over HTTP. */
export async function serveCases(
  cases: Case[],
  escape: 'none' | 'html',
  contextClass = FIXTURE,
): Promise<Runner> {
  const root = writeSite({
    'WEB-INF/teaservlet.xml': configuration(escape, contextClass),
    ...Object.fromEntries(cases.flatMap(filesOf)),
  });
  // The zone and locale of the recordings.
  const site = await loadSite(root, {
    env: {},
    set: { 'template.timeZone': 'UTC', 'template.locale': 'en_US' },
  });
  const builder = await Builder.open(site);
  const { release, diagnostics } = await builder.build();
  const log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
  const live = (await Host.start({ site, declarations: builder.declarations, log })).load(release);
  const port = await listen(createServer((incoming, outgoing) => live.handle(incoming, outgoing)));
  const errors = diagnostics.filter(({ severity }) => severity === 'error');

  return async (testCase) => {
    const folder = `${testCase.name}/`;
    const error = errors.find(({ file }) => file.startsWith(folder));
    return error ? { error: { ...error, file: error.file.slice(folder.length) } } : send(port, testCase);
  };
}

export function expectRecorded(outcome: Outcome, { expect: recorded }: Case): void {
  if (!recorded.error) expect(outcome.error).toBeUndefined();
  expect(outcome).toMatchObject(recorded.error ? recorded : { status: 200, ...recorded });
}

function configuration(escape: string, contextClass: string): string {
  return `<teaservlet>
    <template><escape>${escape}</escape><imports>league</imports></template>
    <applications>
      <League>
        <class>org.teatrove.teaapps.apps.DefaultApplication</class>
        <init><contextClass>${contextClass}</contextClass></init>
      </League>
    </applications>
  </teaservlet>`;
}

function filesOf({ name, source, files }: Case): [string, string][] {
  return Object.entries({ 'main.tea': source, ...files }).map(([file, content]) => [
    `${name}/${file}`,
    content,
  ]);
}

async function send(port: number, { name, path = 'main', query, headers, form }: Case): Promise<Outcome> {
  const sent = request({
    host: '127.0.0.1',
    port,
    method: form === undefined ? 'GET' : 'POST',
    path: `/${name}/${path}${query === undefined ? '' : `?${query}`}`,
    headers: {
      Host: 'localhost',
      ...(form === undefined ? {} : { 'Content-Type': 'application/x-www-form-urlencoded' }),
      ...headers,
    },
  });
  const [response] = (await once(sent.end(form), 'response')) as [IncomingMessage];
  return {
    status: response.statusCode,
    headers: {
      ...response.headers,
      'content-type': response.headers['content-type']?.split(';')[0],
      'set-cookie': response.headers['set-cookie']?.join('\n'),
    },
    body: await text(response),
  };
}
