import { startRedis, startSentinel } from '@samovar/testing/redis';
import { eventually } from '@samovar/testing/waiting';
import { Rig } from './rig';

test('Sentinel fails over to a replica that has missed the latest publish', async () => {
  const master = await startRedis(['--repl-diskless-sync-delay', '0']);
  const replica = await startRedis(['--replicaof', '127.0.0.1', `${master.port}`]);
  const [masterClient, replicaClient] = [master.client(), replica.client()];
  await eventually(async () =>
    expect(await replicaClient.info('replication')).toContain('master_link_status:up'),
  );
  const sentinel = await startSentinel('pages', master);
  await sentinel.process.waitFor(/\+slave/);
  const rig = await Rig.start({
    redis: master,
    redisUrl: `redis+sentinel://127.0.0.1:${sentinel.port}/pages`,
  });
  const stateAt = (redis: typeof masterClient) => redis.get('samovar:1:Unnamed_Cluster:state');
  await masterClient.wait(1, 10_000);

  // With a wrong password, the replica cannot come back.
  await replicaClient.config('SET', 'masterauth', 'wrong');
  await masterClient.client('KILL', 'TYPE', 'replica');
  await rig.publish();
  await rig.visitors.see(rig.live);
  const latest = await stateAt(masterClient);
  expect(await stateAt(replicaClient)).not.toBe(latest);

  await master.kill();
  await sentinel.process.waitFor(/\+switch-master/);
  await eventually(async () => expect(await stateAt(replicaClient)).toBe(latest));
  await rig.expectNewEdgeToServe();
  await rig.expectRecovery();

  await rig.visitors.stop();
  const ends = await Promise.all([rig.cluster.staging, ...rig.cluster.edges].map((node) => node.stop()));
  expect(ends.map(({ code }) => code)).toEqual([0, 0, 0]);
});
