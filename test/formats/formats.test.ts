// Everything that an earlier version stored must still open, and serve the same pages. No sample has its
// templates' sources beside it, so what runs here is the code that was compiled then.

import { cpSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { decodeMessage } from '../../libs/cluster/src/protocol/messages';
import { Cluster } from '@samovar/testing/cluster';
import { folderWith } from '@samovar/testing/folders';
import { startSamovar } from '@samovar/testing/processes';
import { eventually } from '@samovar/testing/waiting';
import { basketAt, keyFiles, pagesAt } from './sample';

jest.setTimeout(180_000);

const SAMPLES = path.join(__dirname, 'samples');

describe.each(readdirSync(SAMPLES))('as stored by %s', (name) => {
  const read = (file: string) => JSON.parse(readFileSync(path.join(SAMPLES, name, file), 'utf8'));
  const served = read('served.json');
  const copy = folderWith();
  cpSync(path.join(SAMPLES, name), copy, { recursive: true });
  const [site, data] = [path.join(copy, 'site'), path.join(copy, 'data')];
  const { privateKey, publicKey } = keyFiles();
  const trusting = ['--public-key', publicKey];
  const edgeArgs = [...trusting, '--allow-applications'];

  const expectPagesAt = (server: { url: string }, pages = served.pages) =>
    eventually(async () => expect(await pagesAt(server, Object.keys(pages))).toEqual(pages));

  test('a release file', async () => {
    const server = await startSamovar([
      'serve',
      site,
      '--release',
      path.join(copy, 'site.release'),
      ...trusting,
    ]);
    await expectPagesAt(server);
    await server.stop();
  });

  test("Redis's releases and sessions", async () => {
    const cluster = await Cluster.prepare({ site });
    const redis = cluster.redis.client();
    const { strings, hashes } = read('redis.json');
    await redis.mset(strings);
    for (const [key, fields] of Object.entries(hashes)) await redis.hset(key, fields as object);

    const edge = await cluster.startEdge({ site, args: edgeArgs });
    await expectPagesAt(edge, { ...served.pages, ...served.retired });
    expect(await basketAt(edge, served.cookie)).toBe(served.basket);
    await edge.stop();
  });

  test("an edge's cache, and then staging's data folder", async () => {
    const cluster = await Cluster.prepare({ site });
    const edge = await cluster.startEdge({ site, args: [...edgeArgs, '--data', data] });
    await expectPagesAt(edge);

    await cluster.startStaging({ args: ['--key', privateKey, '--data', data] });
    expect(await cluster.converged()).toBe(served.release);
    expect(await cluster.call((client) => client.releases({ limit: 0 }))).toMatchObject(served.history);
    expect((await cluster.run('rollback')).code).toBe(0);
    await eventually(async () => expect((await pagesAt(edge, ['/site.css']))['/site.css']).toContain('teal'));
  });

  test('the messages of a node that has not been upgraded', () => {
    const messages = Object.entries<string>(read('messages.json'));
    expect(messages.map(([type]) => type)).toEqual(
      expect.arrayContaining(['offer', 'vote', 'activation', 'heartbeat']),
    );
    for (const [type, text] of messages) expect(decodeMessage(Buffer.from(text))?.message.type).toBe(type);
  });
});
