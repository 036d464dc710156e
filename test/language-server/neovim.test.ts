import { folderWith } from '@samovar/testing/folders';
import { Running, SAMOVAR, runSamovar } from '@samovar/testing/processes';
import { findProgram } from '@samovar/testing/programs';
import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { SITE } from './site';

const neovim = findProgram('nvim', { debian: 'neovim', companions: ['neovim-runtime'] });

test('Neovim shows a mistake, completes, mends it and renames a template', async () => {
  const site = folderWith(SITE);
  const home = folderWith();
  const env = { ...neovim.env, NODE: process.execPath, SAMOVAR, XDG_CACHE_HOME: home, XDG_STATE_HOME: home };
  const args = ['--headless', '--clean', '-n', '-c', `luafile ${path.join(__dirname, 'neovim.lua')}`];
  const { stdout } = await new Running(neovim.command, args, { cwd: site, env }).exited;

  expect(JSON.parse(stdout)).toEqual({
    underlined: 'titel',
    labels: expect.arrayContaining(['title', 'tags']),
    hover: expect.stringMatching(/The headline.*Escaped/s),
  });
  expect(readdirSync(path.join(site, 'parts'))).toEqual(['list.tea', 'tile.tea']);
  expect(readFileSync(path.join(site, 'parts/tile.tea'), 'utf8')).toBe(
    SITE['parts/card.tea'].replace('card', 'tile'),
  );
  expect(await runSamovar(['check', site, '--json'])).toMatchObject({ code: 0, stdout: '[]\n' });
});
