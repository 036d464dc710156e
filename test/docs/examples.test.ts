// A block with `title=FILE` is a file of its page's example site, and replaces an earlier one of that name.
// A block `output request=URL` is the body that the site, as written so far, gives for that URL.
// A page whose shell blocks run `samovar init` starts from the site that it makes.
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { openSite } from '@samovar/embed';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { PAGES, REPOSITORY, blocksOf } from './markdown';

interface Stage {
  readonly files: Record<string, string>;
  readonly outputs: { request: string; body: string; line: number }[];
}

/** Each run of files, with the outputs that follow it. */
function stagesOf(page: string) {
  const stages: Stage[] = [];
  for (const { info, text, line } of blocksOf(page)) {
    const title = /\btitle=(\S+)/.exec(info)?.[1];
    const request = /^output request=(\S+)$/.exec(info)?.[1];
    if (info.startsWith('output') && !request) throw new Error(`${page}:${line}: an output names no request`);
    if (!title && !request) continue;
    if (stages.length === 0 || (title && stages.at(-1)!.outputs.length > 0))
      stages.push({ files: {}, outputs: [] });
    if (title) stages.at(-1)!.files[title] = text;
    if (request) stages.at(-1)!.outputs.push({ request, body: text, line });
  }
  return stages;
}

/** A block cannot show whether its text ends in a line break. */
const withoutLastBreak = (text: string) => text.replace(/\n$/, '');

async function expectOutputs(folder: string, outputs: Stage['outputs']) {
  const log = { debug() {}, info() {}, warn() {}, error() {} };
  const site = await openSite(folder, {
    log,
    set: { 'template.timeZone': 'UTC', 'template.locale': 'en_US' },
  });
  const server = createServer(site.handle);
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    for (const { request, body, line } of outputs) {
      const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${request}`);
      const served = withoutLastBreak(await response.text());
      expect({ line, body: served }).toEqual({ line, body: withoutLastBreak(body) });
    }
  } finally {
    server.close().closeAllConnections();
    await site.close();
  }
}

// The tutorial has a test of its own, which also runs its commands.
const pages = PAGES.filter((page) => page !== 'docs/tutorial.md' && stagesOf(page).length > 0);

test.each(pages)('the examples in %s', async (page) => {
  const folder = folderWith();
  if (blocksOf(page).some(({ info, text }) => info === 'sh' && /^samovar init /m.test(text))) {
    const filter = (file: string) => path.basename(file) !== '.samovar';
    cpSync(path.join(REPOSITORY, 'examples/hello'), folder, { recursive: true, filter });
  }
  for (const { files, outputs } of stagesOf(page)) {
    writeFiles(folder, files);
    await expectOutputs(folder, outputs);
  }
});
