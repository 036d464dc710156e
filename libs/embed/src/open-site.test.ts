import { existsSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import { runSamovar } from '@samovar/testing/processes';
import { openSite } from '.';

const log = { debug() {}, info() {}, warn() {}, error() {} };

test('renders with arguments and a request, and rejects a fault with its Tea stack', async () => {
  const site = await openSite(
    folderWith({
      'mail/note.tea':
        "<% template note(List<String> to) to[0] ' ' getRequest().headers['x-from'] setStatus(201)",
    }),
    { log, set: { 'template.private': 'mail/**' } },
  );
  const page = await site.render('mail.note', { to: ['<Ada>'] }, { headers: { 'x-from': 'Bo' } });
  expect([page.status, page.body.toString()]).toEqual([201, '&lt;Ada&gt; Bo']);
  expect(page.headers['x-samovar-release']).toBe(site.release);

  await expect(site.render('mail.note', { to: [] })).rejects.toHaveProperty(
    'stack',
    expect.stringContaining('note.tea:1'),
  );
  await expect(site.render('none')).rejects.toThrow('none');
  await site.close();
});

test('a site that does not compile is refused with its diagnostics', async () => {
  await expect(openSite(folderWith({ 'a.tea': '<% template a()\nnmae' }))).rejects.toThrow(
    'a.tea:2:1: error',
  );
});

test("closing stops the site's applications", async () => {
  const folder = folderWith({
    'WEB-INF/teaservlet.properties': 'applications.A.class = ./a.ts#A',
    'WEB-INF/a.ts': `import { writeFileSync } from 'node:fs';
      export class A { destroy() { writeFileSync(__dirname + '/stopped', ''); } }`,
  });
  await (await openSite(folder, { log })).close();
  expect(existsSync(path.join(folder, 'WEB-INF/stopped'))).toBe(true);
});

test('a built release needs no sources, and must be signed by a trusted key if there is one', async () => {
  const cwd = folderWith({ 'site/index.tea': "<% template index() 'built'" });
  await Promise.all(['ours', 'theirs'].map((keys) => runSamovar(['keygen', keys], { cwd })));
  await runSamovar(['build', 'site', '--key', 'ours/private.pem'], { cwd });
  const trusting = (keys: string) =>
    openSite(folderWith(), {
      release: path.join(cwd, 'site.release'),
      set: { 'cluster.publicKeys': path.join(cwd, keys, 'public.pem') },
    });

  const site = await trusting('ours');
  expect((await site.render('index')).body.toString()).toBe('built');
  await site.close();
  await expect(trusting('theirs')).rejects.toThrow(/cannot use .*site.release: .*sign/);
});
