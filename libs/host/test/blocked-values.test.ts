import { startSite } from '@samovar/testing/hosted-site';

const FILES = {
  'index.tea': `<% template index(String s) %>
<a href="<% s %>">first</a>
<% foreach (i in 1..3) { call parts.link(s) } %>
<% cache('box', 60) { %><p style="color:<% s %>"><% } %>
<% '<img src="' & s & '">'`,
  'parts/link.tea': '<% template link(String url) note = "line = 99" %>\n\n<a href="<% url %>">x</a>',
  'plain.tea': `<% template plain(String s) %><a href="<% s %>"><% setContentType('text/plain')`,
};

test('a blocked value is counted each time, and logged once with its line', async () => {
  const site = await startSite(FILES);
  for (const s of ['red', 'javascript:secret()', 'javascript:secret()']) await site.get(`/?s=${s}`);

  // The cached block keeps its first value.
  expect(site.reports.map(({ blockedValues }) => blockedValues)).toEqual([0, 5, 5]);
  expect(site.lines.map(({ level, message }) => `${level} ${message.split(': ')[0]}`)).toEqual([
    'warn blocked a value at index.tea:2',
    'warn blocked a value at parts/link.tea:3',
    'warn blocked a value at index.tea:5',
  ]);
  expect(JSON.stringify(site.lines)).not.toContain('secret');
});

test('nothing is blocked in a page that turns out not to be HTML', async () => {
  const site = await startSite(FILES);
  expect(await site.text('/plain?s=a:b')).toBe('<a href="a:b">');
  expect([site.reports[0].blockedValues, site.lines]).toEqual([0, []]);
});

test('a release carries its URL schemes, and only then needs a server that knows them', async () => {
  const [usual, own] = await Promise.all(
    [{}, { 'template.urlSchemes': 'Geo, otpauth' }].map(async (set) =>
      (await startSite(FILES, { set })).build(),
    ),
  );
  expect(usual.manifest.requires.filter((line) => line.startsWith('feature'))).toEqual([]);
  expect(own.manifest.urlSchemes).toEqual(['geo', 'otpauth']);
  expect(own.manifest.requires).toContain('feature template.urlSchemes');

  const { host } = await startSite(FILES);
  expect((await host.load(own).fetch('/?s=geo:1,2')).body.toString()).toContain('href="geo:1,2"');
});

test.each(['javascript', 'app:'])('template.urlSchemes refuses %s', (scheme) =>
  expect(startSite(FILES, { set: { 'template.urlSchemes': scheme } })).rejects.toThrow('template.urlSchemes'),
);
