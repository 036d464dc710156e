import { GroupedLog } from './grouped-log';

const event = (message: string, id: string, time = 1) => ({
  time,
  level: 'error' as const,
  message,
  stack: null,
  requests: [{ id, path: `/${id}` }],
});

test('repeats are counted across nodes, but not across releases', () => {
  const log = new GroupedLog({ groups: 10, requests: 10 });
  log.add(event('boom', 'x', 1), 'a');
  log.add({ ...event('boom', 'y', 5), count: 3 }, 'b');
  log.add({ ...event('boom', 'z'), release: 'other' }, 'a');
  expect(log.groups()).toMatchObject([
    {
      count: 4,
      firstTime: 1,
      time: 5,
      sources: ['a', 'b'],
      requests: [{ id: 'x' }, { id: 'y', source: 'b' }],
    },
    { count: 1, release: 'other' },
  ]);
});

test("a flood of one fault costs another neither its row nor its request's id", () => {
  const log = new GroupedLog({ groups: 2, requests: 100 });
  log.add(event('rare', 'first'), 'a');
  for (let n = 0; n < 1000; n++) log.add(event('common', `${n}`), 'a');
  const [rare, common] = log.groups();
  expect([rare!.requests[0]!.id, common!.count, common!.requests.at(-1)!.id]).toEqual(['first', 1000, '999']);
  expect(common!.requests.length).toBeLessThan(100);
});
