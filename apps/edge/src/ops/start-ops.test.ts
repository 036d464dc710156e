import { settingsWithoutSite } from '@samovar/config';
import { OpsServer } from '@samovar/telemetry';
import { startOps } from './start-ops';

const settings = settingsWithoutSite({ set: { 'server.opsPort': '0' } });
const HEALTHY = { whyNotReady: () => null, metrics: async () => 'up 1\n' };
const FAILING = { whyNotReady: () => 'draining', metrics: () => Promise.reject(new Error('no metrics')) };

async function answersOf({ url }: { url: string }) {
  const answers = [];
  for (const method of ['GET', 'HEAD', 'POST']) {
    for (const route of ['/healthz', '/readyz?verbose', '/metrics', '/', '/a%zz']) {
      const response = await fetch(url + route, { method });
      const headers = ['content-type', 'cache-control', 'allow'].map((name) => response.headers.get(name));
      answers.push({ method, route, status: response.status, headers, text: await response.text() });
    }
  }
  return answers;
}

test.each([
  ['healthy', HEALTHY, [200, 200, 200, 404, 404]],
  ['failing', FAILING, [200, 503, 500, 404, 404]],
])("a %s edge's ops port answers as staging's does", async (_name, probes, statuses) => {
  const [edge, staging] = [await startOps(settings, probes), (await OpsServer.start(settings, probes))!];
  try {
    const answers = await answersOf(edge);
    expect(answers.map(({ status }) => status)).toEqual([
      ...statuses,
      ...statuses,
      ...statuses.map(() => 405),
    ]);
    expect(answers).toEqual(await answersOf(staging));
  } finally {
    await Promise.all([edge.close(), staging.close()]);
  }
});
