import { readFileSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import { runSamovar } from '@samovar/testing/processes';

const UNTIDY = '<%template page()%> a ';
const BROKEN = '<%template broken()\nif(a {';

test('--check lists what would change and fails, until the files are formatted', async () => {
  const cwd = folderWith({ 'a/page.tea': UNTIDY, 'tidy.tea': '<% template tidy()\n' });
  const page = () => readFileSync(path.join(cwd, 'a/page.tea'), 'utf8');
  expect(await runSamovar(['format', '--check'], { cwd })).toMatchObject({
    code: 1,
    stdout: 'a/page.tea\n',
    stderr: '2 templates: 1 to format.\n',
  });
  expect(page()).toBe(UNTIDY);

  expect(await runSamovar(['format', 'a'], { cwd })).toMatchObject({ code: 0, stdout: 'a/page.tea\n' });
  expect(page()).toBe('<% template page() %> a ');
  expect(await runSamovar(['format', '--check'], { cwd })).toMatchObject({ code: 0, stdout: '' });
});

test('a file with a syntax error is reported and left alone, and the rest are formatted', async () => {
  const cwd = folderWith({ 'a/broken.tea': BROKEN, 'page.tea': UNTIDY });
  const { code, stdout, stderr } = await runSamovar(['format'], { cwd });
  expect({ code, stdout }).toEqual({ code: 1, stdout: 'page.tea\n' });
  expect(stderr).toContain('a/broken.tea:2:6: error: Expected `)`');
  expect(stderr).toContain('2 templates: 1 formatted, 1 left alone because of errors.');
  expect(readFileSync(path.join(cwd, 'a/broken.tea'), 'utf8')).toBe(BROKEN);
});
