import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '@samovar/testing/folders';
import { unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';

const REPOSITORY = path.join(__dirname, '../..');
const out = path.join(folderWith(), 'tea.vsix');
execFileSync(process.execPath, [path.join(REPOSITORY, 'tools/build-vsix.js'), out]);
const files = unzipSync(readFileSync(out));
const unpacked = folderWith(files);
const read = (name: string) => readFileSync(path.join(unpacked, name), 'utf8');
const manifest = JSON.parse(read('extension/package.json'));

function elementsOf(name: string, tag: string) {
  const found: unknown[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', (element) => element.name === tag && found.push(element.attributes));
  parser.write(read(name)).close();
  return found;
}

test('it holds every file that its manifest names, and no sources', () => {
  const { languages, grammars } = manifest.contributes;
  const named = [manifest.main, languages[0].configuration, grammars[0].path];
  expect(named.filter((name) => !existsSync(path.join(unpacked, 'extension', name)))).toEqual([]);
  expect(Object.keys(files).filter((name) => /\.ts$|node_modules/.test(name))).toEqual([]);
  expect(read('extension/ThirdPartyNotices.txt')).toMatch(/^vscode-languageclient\n\nCopyright/m);
});

test('the package describes the extension and the type of each file', () => {
  expect(elementsOf('extension.vsixmanifest', 'Identity')).toMatchObject([
    { Id: manifest.name, Version: manifest.version, Publisher: manifest.publisher },
  ]);
  const types = elementsOf('[Content_Types].xml', 'Default').map(({ Extension }) => Extension);
  expect(new Set(Object.keys(files).map(path.extname))).toEqual(new Set([...types, '.xml']));
});

test('it asks for the VS Code that its language client needs, and guards its settings', () => {
  const client = readFileSync(
    path.join(REPOSITORY, 'node_modules/vscode-languageclient/package.json'),
    'utf8',
  );
  expect(manifest.engines).toEqual(JSON.parse(client).engines);
  expect(manifest.capabilities.untrustedWorkspaces.restrictedConfigurations).toEqual(
    Object.keys(manifest.contributes.configuration.properties),
  );
});

test('its code needs no package but vscode, and registers the commands that it offers', () => {
  const vscode = `
    const commands = { registerCommand: (name) => console.log(name) };
    const workspace = new Proxy({ textDocuments: [] }, { get: (own, key) => own[key] ?? (() => {}) });
    module.exports = new Proxy({ commands, workspace }, { get: (own, key) => own[key] ?? class {} });`;
  const cwd = folderWith({ ...files, 'node_modules/vscode/index.js': vscode });
  const script = "require('./extension/').activate({ subscriptions: [] })";
  const registered = execFileSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' });
  expect(registered.trim().split('\n')).toEqual(manifest.contributes.commands.map(({ command }) => command));
});
