import { freePort } from '@samovar/testing/ports';
import { Receiver } from '@samovar/testing/receiver';
import { Endpoint } from './endpoint';
import { Outbox } from './outbox';

const eventOf = (id: string) => ({ id, body: '{}', type: 'release.published', release: id, time: 0 });

function outboxTo(url: string, delays = [1, 1]) {
  const failures: string[] = [];
  const endpoint = new Endpoint('cdn', url, Buffer.from('secret'));
  const outbox = new Outbox(
    endpoint,
    ({ state, release, problem }) => failures.push(`${release} ${state}: ${problem}`),
    delays,
  );
  return { outbox, failures };
}

test.each([
  [[204], 'delivered'],
  [[500, 404, 200], 'delivered'],
  [[302, 302, 302], 'failed'],
  [[410], 'failed'],
])('answers of %j leave an event %s', async (statuses, state) => {
  const receiver = await Receiver.start();
  receiver.answer = () => statuses[receiver.requests.length - 1];
  const { outbox } = outboxTo(receiver.url);
  expect(await outbox.send(eventOf('a'))).toBe(true);
  expect(outbox.deliveries).toMatchObject([{ state, attempts: statuses.length }]);
});

test('a failure is told when it begins and when it is final, without the address', async () => {
  const { outbox, failures } = outboxTo(`http://user:password@127.0.0.1:${await freePort()}/token`);
  await outbox.send(eventOf('a'));
  expect(failures).toEqual([
    'a retrying: the request failed (ECONNREFUSED)',
    'a failed: the request failed (ECONNREFUSED)',
  ]);
});

test('the oldest event is given up when too many wait, and closing leaves the rest unfinished', async () => {
  const receiver = await Receiver.start();
  receiver.answer = () => null;
  const { outbox, failures } = outboxTo(receiver.url);
  const [oldest, ...rest] = Array.from({ length: 101 }, (_, n) => outbox.send(eventOf(`${n}`)));
  expect(await oldest).toBe(true);
  outbox.close();
  expect(new Set(await Promise.all(rest))).toEqual(new Set([false]));
  expect(failures).toEqual(['0 failed: more than 100 events were waiting']);
});
