// A visitor's text in the attributes of htmx and Alpine, with the real libraries in Chromium.

import { readFileSync } from 'node:fs';
import { type WatchedPage, openPage } from '@samovar/testing/browser';
import { startSite } from '@samovar/testing/hosted-site';

const PAGE = `<% template index(String s) tip = capture() { %><b class="tip"><% s %></b><% } %><!doctype html>
<script src="/htmx.js"></script><script defer src="/alpine.js"></script>
<div x-data="{ q: '<% s %>', clicked: '' }">
  <p id="data" x-text="q" :title="'<% s %>'"></p>
  <button id="click" @click="clicked = '<% s %>'" x-text="clicked">.</button>
</div>
<p id="json" x-data="<% json(##('q': s)) %>" x-text="q"></p>
<button id="on" hx-on:click="this.textContent = '<% s %>'">.</button>
<button id="vals" hx-get="/echo" hx-vals='{"id":"7","s":"<% s %>"}'>.</button>
<button id="get" data-hx-get="/echo?id=7&amp;s=<% s %>">.</button>
<iframe srcdoc="<% tip %>"></iframe>`;

const TEXTS = [
  "O'Neil & C++ 100% чай 😀",
  "'+(window.ran=1)+'",
  '","id":"9&id=9',
  '\\\'});window.ran=1;//<img src=x onerror="parent.ran=1">',
];

let page: WatchedPage;
let origin: string;

beforeAll(async () => {
  const site = await startSite({
    'index.tea': PAGE,
    'echo.tea': "<% template echo(String[] id, String s) join(id, ' ') ':' s",
    'public/htmx.js': readFileSync(require.resolve('htmx.org/dist/htmx.min.js')),
    'public/alpine.js': readFileSync(require.resolve('alpinejs/dist/cdn.min.js')),
  });
  origin = `http://127.0.0.1:${await site.listen()}`;
  page = await openPage();
}, 120_000);

test.each(TEXTS)(
  '%s arrives whole, and does not run',
  async (s) => {
    await page.goto(`${origin}/?s=${encodeURIComponent(s)}`);
    await page.locator('#data:not(:empty)').waitFor();
    for (const id of ['click', 'on', 'vals', 'get']) await page.locator(`#${id}`).click();
    for (const id of ['vals', 'get']) await page.locator(`#${id}`, { hasText: ':' }).waitFor();

    const shown = await Promise.all(
      ['data', 'click', 'json', 'on', 'vals', 'get'].map((id) => page.textContent(`#${id}`)),
    );
    expect(shown).toEqual([s, s, s, s, `7:${s}`, `7:${s}`]);
    expect(await page.getAttribute('#data', 'title')).toBe(s);
    expect(await page.frameLocator('iframe').locator('.tip').textContent()).toBe(s);
    expect(await page.evaluate('window.ran')).toBeUndefined();
    expect(page.scriptErrors).toEqual([]);
  },
  60_000,
);
