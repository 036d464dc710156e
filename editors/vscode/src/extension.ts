import {
  type ExtensionContext,
  type TextDocument,
  Uri,
  type WorkspaceFolder,
  commands,
  window,
  workspace,
} from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { serverCommand } from './server-command';

const TRY_AGAIN = 'Try Again';

/** By the URI of a workspace folder. A folder whose server did not start stays here, so the user is told once. */
const clients = new Map<string, Promise<LanguageClient | undefined>>();

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(
    commands.registerCommand('samovar.restart', restart),
    workspace.onDidOpenTextDocument(serve),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('samovar') && restart()),
  );
  workspace.textDocuments.forEach(serve);
}

export async function deactivate(): Promise<void> {
  const running = [...clients.values()];
  clients.clear();
  await Promise.allSettled(running.map(async (client) => (await client)?.dispose()));
}

async function restart(): Promise<void> {
  await deactivate();
  workspace.textDocuments.forEach(serve);
}

/** The server is code from the workspace, so it is started only in a trusted one. */
function serve({ languageId, uri }: TextDocument): void {
  if (!workspace.isTrusted || languageId !== 'tea' || uri.scheme !== 'file') return;
  const folder = outermostFolder(uri);
  if (!folder) {
    window.setStatusBarMessage(
      'Samovar: open the folder of this template for more than highlighting.',
      10_000,
    );
  } else if (!clients.has(folder.uri.toString())) {
    clients.set(folder.uri.toString(), start(folder, uri));
  }
}

/** Workspace folders may nest, and a template must not be given to two servers. */
function outermostFolder(uri: Uri): WorkspaceFolder | undefined {
  const folder = workspace.getWorkspaceFolder(uri);
  if (!folder) return undefined;
  const parent = Uri.joinPath(folder.uri, '..');
  return (parent.path !== folder.uri.path && outermostFolder(parent)) || folder;
}

async function start(folder: WorkspaceFolder, template: Uri): Promise<LanguageClient | undefined> {
  const settings = workspace.getConfiguration('samovar', folder);
  const cwd = folder.uri.fsPath;
  try {
    const command = await serverCommand(cwd, template.fsPath, {
      path: settings.get('path', ''),
      nodePath: settings.get('nodePath', ''),
    });
    const pattern = { baseUri: folder.uri.toString(), pattern: '**/*' };
    const client = new LanguageClient(
      'samovar',
      `Samovar (${folder.name})`,
      { ...command, options: { cwd } },
      { workspaceFolder: folder, documentSelector: [{ scheme: 'file', language: 'tea', pattern }] },
    );
    await client.start();
    return client;
  } catch (error) {
    void window
      .showWarningMessage(`Tea templates have only highlighting: ${(error as Error).message}`, TRY_AGAIN)
      .then((choice) => choice && restart());
    return undefined;
  }
}
