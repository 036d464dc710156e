// The example on two edges that hold no site: its code, its npm packages and its articles all come in the release.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Cluster } from '@samovar/testing/cluster';
import { type StandIn, startStandIn } from '../../examples/news/service/stand-in';
import { Visitor } from '../contacts/visitor';
import { copyOfNews } from './site';

let service: StandIn;
let cluster: Cluster;

beforeAll(async () => {
  service = await startStandIn();
  cluster = await Cluster.prepare({ site: await copyOfNews(), env: { SERVICE_URL: service.url } });
  const edge = () => cluster.startEdge({ site: null, args: ['--allow-applications'] });
  await Promise.all([cluster.startStaging(), edge(), edge()]);
  await cluster.converged();
}, 180_000);

afterAll(() => service.close());

const onEachEdge = (address: string) =>
  Promise.all(cluster.edges.map(async ({ url }) => (await fetch(url + address)).text()));
const twice = (text: string) => [expect.stringContaining(text), expect.stringContaining(text)];

function edited(file: string, from: string, to: string) {
  return { [file]: readFileSync(path.join(cluster.site, file), 'utf8').replace(from, to) };
}

test('a form from one edge is taken by the other', async () => {
  const story = '/ru/culture/lantern-night';
  const visitor = new Visitor(cluster.edges.map(({ url }) => url));
  await visitor.get(story);
  expect(await visitor.post(story, { name: 'Читатель', text: 'Кит будет светиться?' })).toMatchObject({
    status: 303,
    location: `${story}#comments`,
  });
  expect(await onEachEdge(story)).toEqual(twice('Кит будет светиться?'));
});

test('an article, code and a stylesheet go out as one release, and come back as one', async () => {
  const [before] = await onEachEdge('/en/latest');
  const stylesheet = /rel="stylesheet" href="(.+?)"/.exec(before!)![1]!;

  await cluster.publish({
    ...edited('articles/en/late-winner.md', 'Saltmere go top', 'Saltmere stay top'),
    ...edited('WEB-INF/listing.ts', 'PAGE_SIZE = 5', 'PAGE_SIZE = 2'),
    ...edited('public/site.css', '#fbf8f2', '#fff'),
  });
  await cluster.converged();
  for (const page of await onEachEdge('/en/latest')) {
    expect(page).toContain('Saltmere stay top');
    expect(page).toContain('page=4');
    expect(page).not.toContain(stylesheet);
  }
  expect(await onEachEdge(stylesheet)).toEqual(twice('#fbf8f2'));

  expect(await cluster.run('rollback')).toMatchObject({ code: 0 });
  await cluster.converged();
  for (const page of await onEachEdge('/en/latest')) {
    expect(page).toContain('Saltmere go top');
    expect(page).not.toContain('page=3');
  }
}, 120_000);
