import path from 'node:path';
import { type Files, folderWith, writeFiles } from '@samovar/testing/folders';

// VS Code and its language client are stood in for. Finding and probing the program use real files and processes.

const uriOf = (file: string) => ({
  scheme: 'file',
  path: file,
  fsPath: file,
  toString: () => `file://${file}`,
});
const samovarIn = (folder: string, help = '  lsp  Serve an editor') => ({
  [`${folder}/bin/samovar.js`]: `console.log(${JSON.stringify(help)})`,
});
const INSTALLED = samovarIn('site/node_modules/samovar');

async function openEditor(files: Files, { isTrusted = true, settings = {}, folders = ['site'] } = {}) {
  const root = folderWith({ 'site/a/page.tea': '', ...files });
  const listeners: Record<string, (event?: unknown) => unknown> = {};
  const on = (name: string) => (listener: () => unknown) => (listeners[name] = listener);
  const warnings: string[] = [];
  const clients: { server: { args: string[] }; isRunning: boolean }[] = [];
  const documentAt = (file: string) => ({ languageId: 'tea', uri: uriOf(path.join(root, file)) });
  const workspace = {
    isTrusted,
    textDocuments: [documentAt('site/a/page.tea')],
    getConfiguration: () => ({ get: (key: string, fallback: string) => settings[key] ?? fallback }),
    getWorkspaceFolder: (uri: { path: string }) =>
      folders
        .map((name) => ({ name, uri: uriOf(path.join(root, name)) }))
        .findLast((folder) => `${uri.path}/`.startsWith(`${folder.uri.path}/`)),
    onDidOpenTextDocument: on('open'),
    onDidGrantWorkspaceTrust: on('trust'),
    onDidChangeWorkspaceFolders: on('folders'),
    onDidChangeConfiguration: on('settings'),
  };
  const vscode = {
    workspace,
    commands: { registerCommand: (name: string, run: () => unknown) => on(name)(run) },
    window: {
      showWarningMessage: async (text: string) => void warnings.push(text),
      setStatusBarMessage() {},
    },
    Uri: { joinPath: (uri: { path: string }, name: string) => uriOf(path.join(uri.path, name)) },
  };
  class LanguageClient {
    isRunning = false;
    constructor(
      _id: string,
      _name: string,
      readonly server: { args: string[] },
    ) {
      clients.push(this);
    }
    start = () => (this.isRunning = true);
    dispose = () => (this.isRunning = false);
  }
  jest.resetModules();
  jest.doMock('vscode', () => vscode, { virtual: true });
  jest.doMock('vscode-languageclient/node', () => ({ LanguageClient }));
  const extension = await import('../../editors/vscode/src/extension');
  extension.activate({ subscriptions: [] } as never);
  const programs = () => clients.map(({ server }) => path.relative(root, server.args[0]));
  /** It waits for each server that is being started. */
  const close = extension.deactivate;
  return { root, workspace, listeners, warnings, clients, documentAt, programs, close };
}

test("it starts the workspace's own samovar, once for a folder and those inside it", async () => {
  const editor = await openEditor(INSTALLED, { folders: ['site', 'site/a'] });
  editor.listeners.open(editor.documentAt('site/other.tea'));
  await editor.close();
  const program = path.join(editor.root, 'site/node_modules/samovar/bin/samovar.js');
  expect(editor.clients).toMatchObject([
    { server: { command: 'node', args: [program, 'lsp', '--stdio'] }, isRunning: false },
  ]);
});

test.each([
  ['the installation nearest to the template', {}, 'site/a/node_modules/samovar'],
  ['samovar.path', { path: '../checkout' }, 'checkout'],
])('%s wins', async (_, settings, folder) => {
  const editor = await openEditor({ ...INSTALLED, ...samovarIn(folder) }, { settings });
  await editor.close();
  expect(editor.programs()).toEqual([`${folder}/bin/samovar.js`]);
});

test('nothing is started until the workspace is trusted', async () => {
  const editor = await openEditor(INSTALLED, { isTrusted: false });
  await editor.listeners['samovar.restart']();
  await editor.close();
  expect([editor.clients, editor.warnings]).toEqual([[], []]);

  editor.workspace.isTrusted = true;
  await editor.listeners.trust();
  await editor.close();
  expect(editor.clients).toHaveLength(1);
});

test('nothing is started for a template outside the workspace', async () => {
  const editor = await openEditor(INSTALLED, { folders: ['elsewhere'] });
  await editor.close();
  expect(editor.clients).toEqual([]);
});

test.each([
  [
    'is only above the workspace',
    samovarIn('node_modules/samovar'),
    {},
    /not installed in .*site\. Install it/,
  ],
  ['is too old', samovarIn('site/node_modules/samovar', '  check'), {}, /has no language server\. Upgrade/],
  [
    'fails',
    { 'site/node_modules/samovar/bin/samovar.js': 'throw "unbuilt"' },
    {},
    /does not start.*unbuilt/s,
  ],
  ['is not at samovar.path', INSTALLED, { path: 'tools' }, /tools.bin.samovar\.js does not exist/],
  ['has no Node.js', INSTALLED, { nodePath: './no-node' }, /was not found.*samovar\.nodePath/],
])('it says so once if samovar %s', async (_, files, settings, message) => {
  const editor = await openEditor(files, { settings });
  editor.listeners.open(editor.documentAt('site/other.tea'));
  await editor.close();
  expect([editor.clients, editor.warnings]).toEqual([[], [expect.stringMatching(message)]]);
});

test('a restart finds a samovar that was installed meanwhile', async () => {
  const editor = await openEditor({});
  writeFiles(editor.root, INSTALLED);
  await editor.listeners['samovar.restart']();
  await editor.close();
  expect([editor.warnings.length, editor.clients.length]).toEqual([1, 1]);
});
