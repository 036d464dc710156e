import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import { type Server, runSamovar, startSamovar } from '@samovar/testing/processes';

/** The same site in two versions, which differ wherever `pick` is used. */
function site(pick: <T>(theirs: T, ours: T) => T) {
  return {
    'same.tea': "<% template same(String q) 'Привет ' q ' ' getRequest().serverPort",
    'layout.tea': `<% template layout() { ... } %><html>\n<h1>Café</h1>\n<% ... %>\n<p>© ${pick(1999, 2000)}</p>\n</html>`,
    'parts/price.tea': `<% template price(int cents)\n\ncents / ${pick('100', '100.0')}`,
    'shop.tea': [
      '<% template shop()',
      "title = capture() { 'Tea' }",
      'call layout() { %><h2><% title %></h2>',
      '<b>€<% call parts.price(250) %></b>',
      `<i><% '${pick('a', 'b')}\\n' %></i><% } %>`,
    ].join('\n'),
    'moved.tea': `<% template moved(String to) sendRedirect(to ?: '${pick('same', '/shop')}')`,
    'fails.tea': `<% template fails(String s)\n${pick('s', 's.length')}`,
    'broken.tea': `<% template broken() ${pick("'fine'", 'nmae')}`,
    'clock.tea': `<% template clock() 'at ${pick('10:15', '10:16')}'`,
    'public/logo.png': new Uint8Array(pick([1, 2], [1, 2, 3])),
  };
}

const ours = folderWith(site((_, ours) => ours));
let other: Server;
beforeAll(async () => {
  other = await startSamovar(['serve', folderWith(site((theirs) => theirs)), '--host', '127.0.0.1']);
}, 60_000);

function compare(paths: string[], ...flags: string[]) {
  const file = path.join(folderWith({ paths: paths.join('\n') }), 'paths');
  return runSamovar(['compare', ours, '--with', other.url, '--paths', file, ...flags]);
}

test('shows each difference with the template line that wrote it, and fails', async () => {
  const { code, stdout } = await compare(['/same', '/shop', '/moved', '/fails', '/broken', '/logo.png']);
  expect(stdout).toBe(
    [
      '/shop',
      '  line 4, written by parts/price.tea:3, shop.tea:5',
      '    - <b>€2</b>',
      '    - <i>a',
      '    + <b>€2.5</b>',
      '    + <i>b',
      '  line 7, written by layout.tea:4',
      '    - <p>© 1999</p>',
      '    + <p>© 2000</p>',
      '',
      '/moved',
      '  location: /same there, /shop here',
      '',
      '/fails',
      '  status: 200 there, 500 here',
      '  Fault: cannot read length of null',
      '      at fails (fails.tea:2)',
      '',
      '/broken',
      '  the template broken does not compile',
      '',
      '/logo.png',
      '  other bytes: 2 there, 3 here',
      '',
      '6 paths compared, 5 different',
      '',
    ].join('\n'),
  );
  expect(code).toBe(1);
}, 60_000);

test('succeeds if only ignored text differs, and leaves out the POSTs of a log', async () => {
  const logged = (request: string) => `::1 - - [05/Jul/2000:14:30:05 +0000] "${request} HTTP/1.1" 200 5`;
  const requests = ['GET /same?q=%3C', 'GET /clock', 'GET /moved?to=shop', 'GET /none', 'POST /shop'];
  const { code, stdout, stderr } = await compare(requests.map(logged), '--ignore', '\\d\\d:\\d\\d');
  expect([code, stdout]).toEqual([0, '4 paths compared, 0 different\n']);
  expect(stderr).toContain('Skipped 1 line');
}, 60_000);

test('says what is wrong with its input', async () => {
  const [noServer, noPaths, noFile] = await Promise.all([
    runSamovar(['compare', ours]),
    compare(['shop']),
    runSamovar(['compare', ours, '--with', other.url, '--paths', 'missing.log']),
  ]);
  expect(noServer).toMatchObject({ code: 2, stderr: expect.stringContaining('--with') });
  expect(noPaths).toMatchObject({ code: 1, stderr: expect.stringContaining('found no paths') });
  expect(noFile).toMatchObject({ code: 1, stderr: expect.stringContaining('cannot read') });
}, 60_000);
