import { eventually } from '@samovar/testing/waiting';
import { Rig } from './rig';

/** How Redis starts a pub/sub message: its channel, and then its length. */
const MESSAGE = /\*3\r\n\$7\r\nmessage\r\n\$\d+\r\n[^\r]*\r\n\$(\d+)\r\n/;

let rig: Rig;
beforeAll(async () => (rig = await Rig.start()));

const expectHealth = (health: string) =>
  eventually(async () => expect((await rig.statusOf(rig.edge))?.health).toBe(health));

test('announcements are lost, while the connection stays up', async () => {
  const { edge, edgeProxy, visitors } = rig;
  let lost = 0;
  edgeProxy.toClient = (chunk) => {
    let text = chunk.toString('latin1');
    for (let match; (match = MESSAGE.exec(text)); lost++) {
      text = text.slice(0, match.index) + text.slice(match.index + match[0].length + Number(match[1]) + 2);
    }
    return Buffer.from(text, 'latin1');
  };

  expect((await rig.publish())(edge)).toBe('silent');
  await visitors.see(rig.live);
  expect(lost).toBeGreaterThanOrEqual(2);
  edgeProxy.heal();
  await rig.expectRecovery();
});

test('Redis drops every subscriber as an offer goes out', async () => {
  const { cluster, edgeProxy } = rig;
  const redis = cluster.redis.client();
  let dropped: Promise<unknown> | undefined;
  edgeProxy.toClient = (chunk) => {
    if (dropped || !chunk.includes('"type":"offer"')) return chunk;
    dropped = redis.client('KILL', 'TYPE', 'pubsub');
    return null;
  };

  await rig.publish();
  expect(await dropped).toBeGreaterThanOrEqual(3);
  edgeProxy.heal();
  await rig.expectRecovery();
});

test("an edge's connection goes silent", async () => {
  const { edge, otherEdge, edgeProxy, visitors } = rig;
  const before = rig.live;
  edgeProxy.fallSilent();

  expect((await rig.publish())(edge)).toBe('silent');
  await visitors.see(rig.live, [otherEdge]);
  await expectHealth('silent');
  await edge.waitFor(/no connection to Redis at \S+ it does not answer/);
  await visitors.keepSeeing(before, 10, [edge]);

  edgeProxy.heal();
  await rig.expectRecovery();
});

test("staging's connection goes silent", async () => {
  const { cluster, stagingProxy, visitors } = rig;
  stagingProxy.fallSilent();
  rig.edit();
  await expect(cluster.publish()).rejects.toThrow('staging cannot reach Redis');
  expect((await cluster.status()).connected).toBe(false);
  await visitors.keepSeeing(rig.live);

  stagingProxy.heal();
  await rig.expectRecovery();
});

test.each([
  ['before it has voted', 'toClient', '"type":"offer"'],
  ['after it has voted', 'toServer', '"type":"vote"'],
] as const)('an edge is frozen during a publish, %s', async (_moment, direction, sign) => {
  const { edge, otherEdge, edgeProxy, visitors } = rig;
  const logged = edge.output.length;
  edgeProxy[direction] = (chunk) => {
    if (chunk.includes(sign)) edge.signal('SIGSTOP');
    return chunk;
  };

  expect((await rig.publish())(edge)).not.toBe('serving');
  await expectHealth('silent');
  expect((await rig.publish())(edge)).toBe('silent');
  await visitors.see(rig.live, [otherEdge]);

  // Its visitors have been waiting in the middle of their pages.
  edgeProxy.heal();
  edge.signal('SIGCONT');
  await rig.expectRecovery();
  expect(edge.output.slice(logged)).not.toContain('refused');
});

test('an edge is killed during a publish, and another takes its place', async () => {
  const { cluster, edge, edgeProxy, visitors } = rig;
  await visitors.remove(edge);
  edgeProxy.toClient = (chunk) => {
    if (chunk.includes('"type":"offer"')) edge.signal('SIGKILL');
    return chunk;
  };
  expect((await rig.publish())(edge)).toBe('silent');

  visitors.add(await cluster.startEdge({ args: ['--port', new URL(edge.url).port] }));
  await rig.expectRecovery();
  expect((await cluster.status()).edges).toHaveLength(2);
});
