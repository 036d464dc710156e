// Each test renders one template with values of its own. No server runs, and no action or filter.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Html, openSite } from 'samovar';
import type { Article } from '../WEB-INF/articles';
import { LOCALES, type Language } from '../WEB-INF/languages';
import type { Listing } from '../WEB-INF/listing';
import type { Match } from '../WEB-INF/model';
import { startStandIn } from '../service/stand-in';

const service = await startStandIn({ minute: () => 50 });
after(() => service.close());

const site = await openSite(`${import.meta.dirname}/..`, { set: { SERVICE_URL: service.url } });
after(() => site.close());

async function render(
  view: string,
  args: Record<string, unknown> = {},
  language: Language = 'en',
): Promise<string> {
  const page = await site.render(`views.${view}`, args, { url: `/${language}`, locale: LOCALES[language] });
  return page.body.toString();
}

/** Returns the words of some markup, so that a test does not depend on its tags and line breaks. */
function wordsOf(markup: string): string {
  return markup.replace(/(<[^>]*>|\s)+/g, ' ').trim();
}

const article: Article = {
  slug: 'late-winner',
  path: '/sport/late-winner',
  section: 'sport',
  title: 'Fish & <chips>',
  summary: 'A summary.',
  picture: 'A goal.',
  published: new Date('2025-03-01T12:00:00Z'),
  body: new Html('<p>Text</p>'),
};

test('a teaser prints its title as text, and links to the story in its language', async () => {
  const teaser = await render('parts.teaser', { article }, 'ru');
  assert.match(teaser, /<a href="\/ru\/sport\/late-winner">Fish &amp; &lt;chips&gt;<\/a>/);
  assert.match(teaser, /1 марта 2025/);
});

test('a teaser is a card unless it is given a shape', async () => {
  assert.match(await render('parts.teaser', { article }), /class="teaser card"/);
  assert.match(await render('parts.teaser', { article, shape: 'lead' }), /class="teaser lead"/);
});

test("a match that has not begun shows the town's time and no score", async () => {
  const match: Match = {
    status: 'scheduled',
    home: 'Home',
    away: 'Away',
    kickOff: new Date('2025-07-01T14:00:00Z'),
  };
  assert.equal(wordsOf(await render('parts.match', { match })), 'Kick-off at 15:00 Home Away');
});

test('a live match in detail tells each kind of event', async () => {
  const match: Match = {
    status: 'live',
    minute: 70,
    home: 'Home',
    away: 'Away',
    homeGoals: 1,
    awayGoals: 0,
    events: [
      { kind: 'goal', minute: 5, club: 'Home', shirt: 9, penalty: true },
      { kind: 'card', minute: 6, club: 'Away', shirt: 4, colour: 'red' },
      { kind: 'substitution', minute: 7, club: 'Away', shirt: 12, replaces: 7 },
    ],
  };
  assert.equal(
    wordsOf(await render('parts.match', { match, detailed: true })),
    'Live · 70′ Home 1 Away 0 5′ Penalty scored by no. 9 Home 6′ Red card for no. 4 Away 7′ No. 12 replaces no. 7 Away',
  );
});

test('the links to further pages keep the search', async () => {
  const listing: Listing = { articles: [article], page: 1, pages: 2, total: 6 };
  assert.match(await render('parts.list', { listing, query: 'a&b' }), /href="\?q=a%26b&amp;page=2"/);
});

test('the scoreboard shows what the service says', async () => {
  assert.match(wordsOf(await render('parts.scoreboard')), /^Live · 50′ Saltmere Athletic 1 Fernwick Town 1 /);
});
