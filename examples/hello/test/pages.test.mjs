import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openSite } from 'samovar';

test('the front page greets a visitor, whose name stays text', async (t) => {
  // This compiles every template, and fails if one has an error.
  const site = await openSite(`${import.meta.dirname}/..`);
  t.after(() => site.close());

  const page = await site.render('index', { name: '<Ada>' });
  assert.equal(page.status, 200);
  assert.match(page.body.toString(), /<h1>Hello, &lt;Ada&gt;!<\/h1>/);
});
