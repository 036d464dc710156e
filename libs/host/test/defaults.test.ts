import { type TestSite, startSite, templates } from '@samovar/testing/hosted-site';

let site: TestSite;
beforeAll(async () => {
  site = await startSite(
    templates({
      "list(int page = 1, Integer size = page * 10, String q = 'all', String[] tags = #('t'))":
        "page ' ' size ' [' q '] ' tags[0]",
      'part(Substitution body)': 'body',
      "frame(Substitution body = { 'empty' })": 'body',
      insert: "insertPath('/list?page=4')",
    }),
  );
});

test.each([
  ['/list', '1 10 [all] t'],
  ['/list?page=2&q=&tags=x', '2 20 [] x'],
  ['/list?page=&size=', '1 10 [all] t'],
  ['/list?size=many', '1 10 [all] t'],
  ['/frame?body=x', 'empty'],
  ['/insert', '4 40 [all] t'],
])('%s', async (url, text) => expect(await site.text(url)).toBe(text));

test('a default does not excuse a malformed number', async () => {
  expect(await site.status('/list?page=two')).toBe(400);
});

test('a template that needs a block is no page', async () => {
  expect(await site.status('/part')).toBe(404);
});

test('code gets a default for what it leaves out or gives as undefined, but not for null', async () => {
  const { body } = await site.live.render('list', { page: 3, size: undefined, q: null });
  expect(body.toString()).toBe('3 30 [null] t');
});
