import { StartFailed } from '@samovar/cluster';
import { cleanUp } from '@samovar/testing/cleanup';
import { eventually } from '@samovar/testing/waiting';
import { Nodes, version } from './nodes';

afterEach(cleanUp);
afterEach(() => jest.restoreAllMocks());

test('staging warns once when a second edge has an embedded database', async () => {
  const nodes = new Nodes();
  const { publish } = await nodes.staging();
  const warnings = () => nodes.log.lines.filter((line) => line.includes('embedded database'));
  const describeApplications = () => ({ hasEmbeddedDatabase: true });
  await nodes.edge('a', { describeApplications });
  await nodes.edge('b');
  await publish(version(1));
  expect(warnings()).toEqual([]);
  await nodes.edge('c', { describeApplications });
  await publish(version(2));
  expect(warnings()).toEqual([expect.stringContaining('the edges a and c')]);
});

test('an edge tries again after ten seconds when the live applications fail to start', async () => {
  const nodes = new Nodes();
  const { leader, publish } = await nodes.staging();
  await publish(version(1));
  const load = jest.fn((release) => release).mockRejectedValueOnce(new StartFailed('the database is down'));
  const edge = await nodes.edge('a', { load });
  await eventually(() => expect(leader.fleet.edges()[0]?.refusal?.reason).toContain('the database is down'));
  expect([edge.serving, load.mock.calls.length]).toEqual([null, 1]);

  const now = performance.now.bind(performance);
  jest.spyOn(performance, 'now').mockImplementation(() => now() + 10_000);
  await eventually(() => expect(edge.serving?.live.id).toBe(version(1).id));
  expect(load).toHaveBeenCalledTimes(2);
});
