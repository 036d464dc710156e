import { type TestSite, startSite, templates } from '@samovar/testing/hosted-site';

const files = {
  en: {
    colour: 'color',
    only: '{n, plural, one {# tin} other {# tins}}',
    nav: { home: 'Home' },
    link: "<a href='/u?name={name}' title=\"{name}\">l'<b>{name}</b></a> '{'",
    guests:
      '{n, plural, offset:1 =0 {nobody} =1 {{host}} one {{host} and # other} other {{host} and # others}}',
    place: '{n, selectordinal, one {#st} two {#nd} few {#rd} other {#th}}',
    who: '{g, select, female {{n, plural, one {her #} other {her many}}} other {their}}',
    price: '{n} at {p, number, ::currency/EUR}, {p, number, percent}',
    when: '{d, date, long} {d, time, ::Hm}',
    empty: '',
  },
  en_GB: { colour: 'colour' },
  fr: { colour: 'couleur', price: '{p, number}' },
  'zh-Hant': { colour: '顏色' },
  zh: { colour: '颜色' },
};

const pages = {
  'colour(String l, String c)': "setLocale(l, c) message('colour') ' ' message('nav.home')",
  'link(String name)': "message('link', ##('name': name))",
  guests: "foreach (n in 0..3) { message('guests', ##('n': n, 'host': 'Ada')) ';' }",
  place: "foreach (n in #(1, 22, 13)) { message('place', ##('n': n)) }",
  who: "message('who', ##('g': 'female', 'n': 1)) message('who', ##('g': null, 'n': 1)) message('empty')",
  price: "message('price', ##('n': 2, 'p': 1234.5))",
  french: "setLocale('fr', 'FR') message('price', ##('n': 1, 'p': 1.5f)) ' ' message('only', ##('n': 0))",
  when: "dateFormat(null, 'Asia/Tokyo') message('when', ##('d': createDate(0L)))",
  'any(String key, Object n)': "message(key, ##('n': n))",
  preferred: "setLocale(preferredLocale()) getLocale() ' ' message('colour')",
  among: "preferredLocale('de', 'pt_BR')",
  peek: "fileExists('/WEB-INF/messages/en.json')",
  feed: "setLocale('ru', 'RU') d = createDate(0L) rfc822Date(d) '|' rfc822Date(d, 'Asia/Kolkata') '|' iso8601Date(d) '|' iso8601Date(d, 'America/Lima')",
  months: "setLocale('pl', 'PL') dateFormat('LLLL, d MMMM, LL', 'UTC') createDate(0L)",
};

let site: TestSite;
beforeAll(async () => {
  const messages = Object.entries(files).map(([name, each]) => [
    `WEB-INF/messages/${name}.json`,
    JSON.stringify(each),
  ]);
  site = await startSite(
    { ...templates(pages), ...Object.fromEntries(messages) },
    { set: { 'template.locale': 'en_US' } },
  );
});

test.each([
  ['/colour?l=en&c=GB', 'colour Home'],
  ['/colour?l=en&c=AU', 'color Home'],
  ['/colour?l=fr&c=CA', 'couleur Home'],
  ['/colour?l=zh&c=TW', '顏色 Home'],
  ['/colour?l=zh&c=CN', '颜色 Home'],
  ['/colour?l=%3C%3E&c=!', 'color Home'],
  ['/colour', 'color Home'],
  ['/link?name=a%26%22b', `<a href='/u?name=a%26%22b' title="a&amp;&quot;b">l'<b>a&amp;&quot;b</b></a> {`],
  ['/guests', 'nobody;Ada;Ada and 1 other;Ada and 2 others;'],
  ['/place', '1st22nd13th'],
  ['/who', 'her 1their'],
  ['/price', '2 at €1,234.50, 123,450%'],
  ['/french', '1,5 0 tins'],
  ['/when', 'January 1, 1970 09:00'],
  ['/any?key=only&n=1000', '1,000 tins'],
  ['/peek', 'false'],
  [
    '/feed',
    'Thu, 01 Jan 1970 00:00:00 GMT|Thu, 01 Jan 1970 05:30:00 +0530|1970-01-01T00:00:00Z|1969-12-31T19:00:00-05:00',
  ],
  ['/months', 'styczeń, 1 stycznia, 01'],
])('%s', async (url, text) => expect(await site.text(url)).toBe(text));

test.each([
  ['/any?key=__proto__', 'there is no message "__proto__"'],
  ['/any?key=only&n=x', 'the argument n of the message "only" must be a number'],
  ['/any?key=link', 'the argument name of the message "link" is missing'],
])('%s fails', async (url, message) => {
  expect([await site.status(url), site.lines.at(-1)!.message]).toEqual([500, message]);
});

test.each([
  ['/preferred', 'de, fr-CH;q=0.8, en;q=0.5', 'fr couleur'],
  ['/preferred', 'fr;q=0, en-gb', 'en_GB colour'],
  ['/preferred', 'zh-Hant-HK', 'zh_TW 顏色'],
  ['/preferred', '*, ;;=, x-klingon', 'en color'],
  ['/preferred', '', 'en color'],
  ['/among', 'pt-PT, de;q=0.1', 'pt_BR'],
  ['/among', 'ja', 'de'],
])('%s with Accept-Language: %s', async (url, header, text) => {
  const page = await site.get(url, { headers: { 'accept-language': header } });
  expect([page.text, String(page.headers.vary)]).toEqual([text, expect.stringContaining('Accept-Language')]);
});

test("a filter's locale reaches pages, forwards and error pages, until a template sets another", async () => {
  const show = "message('colour') ' ' 1.5";
  const localized = await startSite(
    {
      ...templates({ page: show, oops: show, own: `setLocale('en', 'GB') ${show}` }),
      'WEB-INF/messages/en.json': '{ "colour": "colour" }',
      'WEB-INF/messages/de.json': '{ "colour": "Farbe" }',
      'WEB-INF/messages/zh-Hant.json': '{ "colour": "顏色" }',
    },
    {
      set: { 'template.error.default': 'oops', 'template.locale': 'en' },
      routes(routes) {
        routes.get('/forward', () => ({ forward: 'page' }));
        routes.get('/fail', () => Promise.reject(new Error('no')));
        routes.filter(
          '/*',
          (request, response, next) => {
            response.setLocale(request.getParameter('l') ?? 'de');
            return next();
          },
          { notFound: true },
        );
      },
    },
  );
  for (const path of ['/page', '/forward', '/fail', '/nowhere'])
    expect([path, await localized.text(path)]).toEqual([path, 'Farbe 1,5']);
  expect(await localized.text('/own')).toBe('colour 1.5');
  expect(await localized.text('/page?l=zh_hant')).toBe('顏色 1.5');
  expect((await localized.get('/page?l=no+such')).fault?.message).toContain('unknown locale "no such"');
  expect(`${(await localized.live.render('page', {}, { locale: 'de' })).body}`).toBe('Farbe 1,5');
});
