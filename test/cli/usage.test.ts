import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Running, SAMOVAR, runSamovar } from '@samovar/testing/processes';
import { COMMAND_NAMES, loadCommand } from './loaded-commands';

test('the commands are the promised ones', () => {
  const promised = `build check compare compile config edge format init keygen lsp promote publish releases render rollback
    serve staging status template-server worker`;
  expect(COMMAND_NAMES.toSorted()).toEqual(promised.split(/\s+/));
});

describe.each(COMMAND_NAMES)('%s', (name) => {
  test('has help with an example', async () => {
    const command = (await loadCommand(name))!;
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`^Examples?:\\n[^]*samovar ${name}`, 'm'));
  });

  test('is in the manual, with every flag', async () => {
    const command = (await loadCommand(name))!;
    const manual = readFileSync(path.join(__dirname, '../../docs/cli.md'), 'utf8');
    const names = [name, ...command.options.map(({ long }) => long)];
    expect(names.filter((word) => !new RegExp(`\`${word}[ \`]`).test(manual))).toEqual([]);
  });
});

test('--help has no colour in a pipe, and loads no package but the argument parser', async () => {
  const spy = `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));
    process.argv.splice(1, 0, 'samovar'); require(${JSON.stringify(SAMOVAR)})`;
  const { code, stdout, stderr } = await new Running(process.execPath, ['-e', spy, '--', '--help']).exited;
  expect(code).toBe(0);
  expect(stdout).toContain('Usage: samovar');
  expect(stdout).not.toContain('\x1b');
  const packages = new Set(stderr.match(/(?<=\/(node_modules|libs|apps)\/)[^/]+/g));
  expect([...packages].sort()).toEqual(['cli', 'commander']);
});

test.each([
  [[], 'Usage: samovar'],
  [['chek'], 'Did you mean check?'],
  [['check'], "missing required argument 'site'"],
  [['check', '.', '--jsno'], "unknown option '--jsno'"],
  [['check', '.', '--set', 'novalue'], 'key=value'],
  [['serve', '.', '--port', 'eighty'], 'from 0 to 65535'],
])('wrong usage exits 2: %j', async (args, message) => {
  expect(await runSamovar(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});
