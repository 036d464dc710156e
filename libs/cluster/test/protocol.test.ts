import { readFileSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Fenced, type Link } from '@samovar/cluster';
import { encodePack, hashOf, signActivation } from '@samovar/release';
import { releaseOf } from '@samovar/testing/releases';
import { cleanUp } from '@samovar/testing/cleanup';
import { folderWith } from '@samovar/testing/folders';
import { eventually } from '@samovar/testing/waiting';
import { Nodes, deafen, holdBack, newKey, newKeys, version } from './nodes';

afterEach(cleanUp);

const [one, two, three] = [version(1), version(2), version(3)];
const request = (release: string, status = 200) => ({
  release,
  template: 'page',
  status,
  bytes: 10,
  millis: 2,
});

async function running(set = {}) {
  const nodes = new Nodes(set);
  const staging = await nodes.staging();
  const [a, b] = [await nodes.edge('a'), await nodes.edge('b')];
  const { state } = await staging.publish(one);
  return { nodes, ...staging, state, a, b };
}

/** What someone who can write to Redis does once staging is down. */
async function overwrite(link: Link, state: string) {
  await link.holdLease('intruder', 1000);
  await link.writeState(state);
  await link.releaseLease();
}

describe('publishing', () => {
  test('edges load on the offer, and switch only on the commit', async () => {
    const { leader, stateOf, a, b } = await running();
    const state = stateOf(two);
    expect(await leader.prepare(state)).toEqual({ accepted: ['a', 'b'], refused: [], silent: [] });
    expect(a.serving?.live.id).toBe(one.id);

    expect(await leader.commit(state)).toEqual({ isAnnounced: true, switched: ['a', 'b'], behind: [] });
    expect([a.serving?.live.id, b.serving?.live.id]).toEqual([two.id, two.id]);
  });

  test('one refusal, by one worker, keeps every edge where it is', async () => {
    const { nodes, leader, publish, a } = await running();
    await nodes.edge('b', { worker: 1, keys: newKey().keyring });
    const { accepted, refused } = await publish(version(2, ['a']));

    expect(accepted).toEqual([]);
    expect(refused).toMatchObject([
      { edge: 'a', kind: 'incompatible', reason: 'it lacks a function' },
      { edge: 'b', kind: 'signature' },
    ]);
    expect(a.serving?.live.id).toBe(one.id);
    expect(nodes.log.lines.filter((line) => line.includes('it lacks a function'))).toHaveLength(1);
    expect(leader.fleet.edges()).toMatchObject([
      { id: 'a', health: 'healthy', refusal: { reason: 'it lacks a function' } },
      { id: 'b', health: 'refusing', workers: 2 },
    ]);
  });

  test('a small change travels in the offer, and a large one is fetched without what is unchanged', async () => {
    const { nodes, publish } = await running();
    const link = nodes.local.link('edge');
    await nodes.edge('c', { link });
    const fetch = jest.spyOn(link, 'getArtifacts');

    await publish(two);
    expect(fetch).not.toHaveBeenCalled();
    const large = 'x'.repeat(200_000);
    await publish(releaseOf(Object.entries({ shared: 'shared code', page: large })));
    expect(fetch).toHaveBeenLastCalledWith([hashOf(large)]);
  });

  test('a deaf edge is reported at the deadline, and catches up on its timer', async () => {
    const { nodes, publish } = await running({ 'cluster.deadline': '300ms' });
    let isDeaf = false;
    const c = await nodes.edge('c', { link: deafen(nodes.local.link('edge'), () => isDeaf) });
    isDeaf = true;

    expect((await publish(two)).silent).toContain('c');
    await eventually(() => expect(c.serving?.live.id).toBe(two.id));
  });

  test('messages that the timer has overtaken raise no alarm, though the same ones played again do', async () => {
    const { nodes, publish } = await running({ 'cluster.deadline': '100ms' });
    const { link, hold, deliver } = holdBack(nodes.local.link('edge'));
    const c = await nodes.edge('c', { link });
    hold();
    await publish(two);
    await publish(three);
    await eventually(() => expect(c.serving?.live.id).toBe(three.id));

    await deliver();
    expect(c.refusal).toBeNull();
    await deliver();
    expect(c.refusal).toMatchObject({ kind: 'sequence', release: two.id });
    expect(c.serving?.live.id).toBe(three.id);
  });

  test('an edge that leaves in the middle of a switch does not come back into the fleet', async () => {
    const { nodes, leader, stateOf, publish } = await running();
    const link = nodes.local.link('edge');
    const c = await nodes.edge('c', { link });
    const getArtifacts = link.getArtifacts.bind(link);
    link.getArtifacts = (hashes) => c.stop().then(() => getArtifacts(hashes));

    await leader.commit(stateOf(two));
    await eventually(() => expect(c.serving?.live.id).toBe(two.id));
    expect(await publish(three)).toMatchObject({ silent: [], switched: ['a', 'b'] });
  });

  test('an edge that arrives during the vote has a say', async () => {
    const { nodes, publish } = await running({ 'cluster.deadline': '30s' });
    const deaf = await nodes.edge('deaf', { link: deafen(nodes.local.link('edge'), () => true) });
    const publishing = publish(version(2, ['late']));
    const late = await nodes.edge('late');
    await eventually(() => expect(late.refusal).not.toBeNull());
    await deaf.stop();

    expect(await publishing).toMatchObject({ refused: [{ edge: 'late' }], silent: [] });
  });

  test('artifacts go once no recent release uses them, and come back with a rollback', async () => {
    const { link, publish, a } = await running({ 'cluster.retention': '2' });
    await publish(two);
    await publish(three);
    const kept = new Set([...two.artifacts.keys(), ...three.artifacts.keys()]);
    await eventually(async () => expect(new Set(await link.listArtifacts())).toEqual(kept));

    await publish(one);
    expect(a.serving).toMatchObject({ sequence: 4, live: { id: one.id } });
  });

  test('artifacts go even if staging restarts more often than it fills its retention', async () => {
    const { nodes, link, ...first } = await running({ 'cluster.retention': '3' });
    let { leader, state } = first;
    for (const release of [two, three]) {
      await leader.close();
      const restarted = await nodes.staging(state);
      [leader, { state }] = [restarted.leader, await restarted.publish(release)];
    }
    const kept = new Set([...two.artifacts.keys(), ...three.artifacts.keys()]);
    await eventually(async () => expect(new Set(await link.listArtifacts())).toEqual(kept));
  });

  test('a second staging is fenced off until the first has gone', async () => {
    const { nodes, leader, state } = await running();
    await expect(nodes.staging()).rejects.toThrow(Fenced);
    await leader.close();
    expect(await (await nodes.staging(state)).publish(two)).toMatchObject({ switched: ['a', 'b'] });
  });

  test('a staging with an old record does not undo the cluster, and numbers past it', async () => {
    const { nodes, leader, link, state, publish, a } = await running();
    await publish(two);
    await leader.close();
    await overwrite(link, 'lost');

    const restored = await nodes.staging(state);
    expect(nodes.log.lines).toContainEqual(
      expect.stringContaining('at activation 2, but the data folder ends at 1'),
    );
    await restored.publish(three);
    expect(a.serving).toMatchObject({ sequence: 3, live: { id: three.id } });
  });
});

test('a staging whose record has another release under the latest number leaves the cluster alone', async () => {
  const { nodes, leader, link, stateOf, publish } = await running();
  const recordedWhileFenced = stateOf(three);
  await publish(two);
  await leader.close();
  const stored = await link.readState();

  const restarted = await nodes.staging(recordedWhileFenced);
  expect([restarted.leader.isRecordBehind, await link.readState()]).toEqual([true, stored]);
  expect((await nodes.edge('c')).serving?.live.id).toBe(two.id);
  expect(await restarted.publish(three)).toMatchObject({ switched: ['a', 'b', 'c'] });
  expect(restarted.leader.isRecordBehind).toBe(false);
});

describe('a new key', () => {
  async function underOldKey() {
    const nodes = new Nodes();
    const {
      keys: [oldKey, key],
      keyring,
    } = newKeys(2);
    const cacheFile = path.join(folderWith(), 'cache');
    const { leader, publish } = await nodes.staging(null, undefined, oldKey);
    const edge = await nodes.edge('a', { keys: keyring, cacheFile });
    await publish(one);
    const { state } = await publish(two);
    await eventually(() => expect(readFileSync(cacheFile, 'latin1')).toContain('version 2'));
    await leader.close();
    return { nodes, key, cacheFile, edge, state };
  }

  test("reaches an edge's cache without a publish, so the old one can be given up", async () => {
    const { nodes, key, cacheFile, state } = await underOldKey();
    await nodes.staging(state, undefined, key);
    await eventually(() => expect(readFileSync(`${cacheFile}.changes`, 'latin1')).toContain(key.id));
    expect((await new Nodes().edge('a', { keys: key.keyring, cacheFile })).serving?.live.id).toBe(two.id);
  });

  test('can publish though the old one was lost along with the record', async () => {
    const { nodes, key, edge } = await underOldKey();
    await (await nodes.staging(null, undefined, key)).publish(three);
    expect(edge.serving).toMatchObject({ sequence: 3, live: { id: three.id } });
  });
});

describe('a canary', () => {
  test('is served beside the live release, with both sides counted from its start', async () => {
    const { leader, publish, a, b } = await running();
    a.traffic.countRequest(request(one.id, 500));
    await publish(one, { release: two, percent: 10 });
    expect(a.serving).toMatchObject({
      live: { id: one.id },
      canary: { release: { id: two.id }, percent: 10 },
    });

    a.traffic.countRequest(request(one.id));
    a.traffic.countRequest(request(two.id, 404));
    b.traffic.countRequest(request(two.id, 500));
    await eventually(() =>
      expect(leader.fleet.sides()).toMatchObject({
        onLive: { requests: 1, errors: 0, measured: 1, notFound: 0 },
        onCanary: { requests: 2, errors: 1, measured: 2, notFound: 1 },
      }),
    );
  });

  test('that a new edge cannot run leaves it serving the live release', async () => {
    const { nodes, leader, publish } = await running();
    await publish(one, { release: version(2, ['c']), percent: 10 });
    expect((await nodes.edge('c')).serving).toMatchObject({ live: { id: one.id }, canary: null });
    await eventually(() => expect(leader.fleet.edges()[2].health).toBe('refusing'));
  });
});

describe('someone who can write to the store', () => {
  async function afterTwoPublishes() {
    const cluster = await running();
    const old = (await cluster.link.readState())!;
    const { state } = await cluster.publish(two);
    await cluster.leader.close();
    await overwrite(cluster.link, old);
    return { ...cluster, state, old };
  }

  test('cannot take a running edge back, and staging puts the state right', async () => {
    const { nodes, link, state, old, a } = await afterTwoPublishes();
    await eventually(() => expect(a.refusal).toMatchObject({ kind: 'sequence', release: one.id }));
    expect(a.serving?.live.id).toBe(two.id);

    const { leader } = await nodes.staging(state);
    expect(await link.readState()).not.toBe(old);
    await eventually(() => expect(leader.fleet.edges()[0].health).toBe('healthy'));
  });

  test('cannot take a new edge back while another edge is there to ask', async () => {
    const { nodes } = await afterTwoPublishes();
    expect((await nodes.edge('c')).serving?.live.id).toBe(two.id);
  });

  test('cannot take a new edge back while staging is there to ask', async () => {
    const { nodes, state, old, a, b } = await afterTwoPublishes();
    await Promise.all([a.stop(), b.stop(), nodes.staging(state)]);
    const link = Object.assign(nodes.local.link('edge'), { readState: async () => old });
    expect((await nodes.edge('c', { link })).serving?.live.id).toBe(two.id);
  });

  test('can take a new edge back when it is alone, unless it requires confirmation', async () => {
    const { nodes, state, a, b } = await afterTwoPublishes();
    await Promise.all([a.stop(), b.stop()]);
    const strict = await nodes.edge('strict', { set: { 'cluster.requireConfirmation': 'true' } });
    const trusting = await nodes.edge('trusting');
    expect([strict.serving, trusting.serving?.live.id]).toEqual([null, one.id]);

    await nodes.staging(state);
    await eventually(() =>
      expect([strict.serving?.live.id, trusting.serving?.live.id]).toEqual([two.id, two.id]),
    );
  });

  test('cannot pass off an offer, their own signature, or a second use of a number', async () => {
    const { nodes, link, a } = await running();
    await link.putArtifacts(two.artifacts);
    const activation = { cluster: 'test', sequence: 2, release: two.hash, canary: null };
    const attempts = [
      [signActivation(nodes.key, 'offer', activation), 'bad signature'],
      [signActivation(newKey(), 'activation', activation), 'not accepted here'],
      [signActivation(nodes.key, 'activation', { ...activation, sequence: 1 }), 'old sequence number 1'],
    ] as const;

    for (const [signed, reason] of attempts) {
      await link.send('edge', encodePack('message', { type: 'activation', signed }));
      await eventually(() => expect(a.refusal?.reason).toContain(reason));
    }
    expect(a.serving?.live.id).toBe(one.id);
  });

  test('cannot have altered code loaded, and staging mends it', async () => {
    const { nodes, leader, link, state } = await running();
    await leader.close();
    await link.putArtifacts(new Map([[hashOf('shared code'), Buffer.from('other code')]]));
    const c = await nodes.edge('c');
    expect([c.serving, c.refusal?.kind]).toEqual([null, 'hash']);

    await nodes.staging(state);
    await eventually(() => expect(c.serving?.live.id).toBe(one.id));
  });

  test('cannot stop a publish by altering every artifact', async () => {
    const { nodes, link, publish } = await running({ 'cluster.heartbeat': '1m' });
    await link.putArtifacts(new Map([...one.artifacts.keys()].map((hash) => [hash, Buffer.from('altered')])));
    const c = await nodes.edge('c');
    expect(c.serving).toBeNull();

    expect((await publish(one, { release: two, percent: 10 })).refused).toEqual([]);
    expect(c.serving).toMatchObject({ live: { id: one.id }, canary: { release: { id: two.id } } });
  });

  test('cannot upset a node with nonsense', async () => {
    const { link, leader, publish } = await running();
    const headers = [
      null,
      [],
      { type: 'constructor' },
      { type: 'heartbeat', from: 'x' },
      { type: 'offer', round: 'r' },
    ];
    for (const bytes of [Buffer.from('quit'), ...headers.map((header) => encodePack('message', header))]) {
      await Promise.all([link.send('edge', bytes), link.send('staging', bytes)]);
    }
    expect(await publish(two)).toMatchObject({ switched: ['a', 'b'] });
    expect(leader.fleet.edges()).toHaveLength(2);
  });
});

test('an edge refuses a release in a format that it does not know', async () => {
  const { publish } = await running();
  const root = Buffer.from('{"format":2}');
  const { refused } = await publish({
    ...two,
    hash: hashOf(root),
    artifacts: new Map([[hashOf(root), root]]),
  });
  expect(refused[0]).toMatchObject({ kind: 'format', reason: expect.stringContaining('format 2') });
});

test('the disk cache serves while the store is empty, but not once it has been altered', async () => {
  const { nodes } = await running();
  const cacheFile = path.join(folderWith(), 'cache');
  await (await nodes.edge('c', { cacheFile })).stop();
  const restart = () => new Nodes().edge('c', { cacheFile, keys: nodes.key.keyring });

  const restarted = await restart();
  expect(restarted.serving?.live.id).toBe(one.id);
  await restarted.stop();
  writeFileSync(cacheFile, readFileSync(cacheFile, 'utf8').replace('version 1', 'version X'));
  expect((await restart()).serving).toBeNull();
});

test('a small publish leaves the bulk of the cache as it is, whichever worker wrote that', async () => {
  const large = (n: number) =>
    releaseOf(Object.entries({ shared: 'x'.repeat(20_000), page: `version ${n}` }));
  const { nodes, publish } = await running();
  const cacheFile = path.join(folderWith(), 'cache');
  await publish(large(1));
  const first = await nodes.edge('c', { cacheFile });
  await eventually(() => expect(readFileSync(cacheFile, 'latin1')).toContain('version 1'));
  await publish(large(2));
  await (await nodes.edge('c', { cacheFile, worker: 1 })).stop();
  const bulk = readFileSync(cacheFile, 'latin1');

  await publish(large(1));
  await first.stop();
  expect(bulk).toContain('version 2');
  expect(readFileSync(cacheFile, 'latin1')).toBe(bulk);
  const restarted = await new Nodes().edge('c', { cacheFile, keys: nodes.key.keyring });
  expect(restarted.serving).toMatchObject({ sequence: 4, live: { id: large(1).id } });
});

test("an edge clears away what a killed one left of its cache, but not a sibling's write", async () => {
  const folder = folderWith({ 'cache.old.tmp': '', 'cache.new.tmp': '', 'other.old.tmp': '' });
  for (const name of ['cache.old.tmp', 'other.old.tmp']) utimesSync(path.join(folder, name), 0, 0);
  await new Nodes().edge('a', { cacheFile: path.join(folder, 'cache') });
  expect(readdirSync(folder)).toEqual(['cache.new.tmp', 'other.old.tmp']);
});

test('an edge refuses the state that it last read, if that comes back before its next reading', async () => {
  const nodes = new Nodes();
  const { link, publish } = await nodes.staging();
  await publish(one);
  const [edgeLink, first] = [nodes.local.link('edge'), await link.readState()];
  edgeLink.readState = async () => first;
  const edge = await nodes.edge('a', { link: edgeLink });
  await publish(two);

  await eventually(() => expect(edge.refusal).toMatchObject({ kind: 'sequence', release: one.id }));
  expect(edge.serving?.live.id).toBe(two.id);
});

test('statistics for many templates all arrive, and a flood of log lines keeps the errors', async () => {
  const { leader, a, b } = await running();
  for (let n = 0; n < 250; n++) a.traffic.countRequest({ ...request(one.id), template: `t${n}` });
  b.traffic.countRequest({ ...request(one.id, 500), template: 't0', millis: 9 });
  a.traffic.addLogEvent({ time: 1, level: 'error', message: 'x'.repeat(9000), stack: 'at page' });
  for (let n = 0; n < 100; n++)
    a.traffic.addLogEvent({ time: 2, level: 'info', message: `routine ${n}`, stack: null });

  const { telemetry } = leader.fleet;
  await eventually(() => expect(telemetry.statistics()).toHaveLength(250));
  expect(telemetry.statistics()).toContainEqual({
    template: 't0',
    requests: 2,
    errors: 1,
    totalMillis: 11,
    maxMillis: 9,
    totalBytes: 20,
  });
  expect(telemetry.logs()).toHaveLength(20);
  expect(telemetry.logs().at(-1)).toMatchObject({ sources: ['a'], level: 'error', stack: 'at page' });
});
