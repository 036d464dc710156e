import { SamovarError } from '@samovar/common';
import {
  type ClientCapabilities,
  CodeActionKind,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  createConnection,
} from 'vscode-languageserver/node';
import { complete } from './features/completion/complete';
import { findDefinition } from './features/definition';
import { foldingRanges } from './features/folding';
import { format } from './features/formatting';
import { hover } from './features/hover';
import { quickFixes } from './features/quick-fixes';
import { findReferences, highlights } from './features/references';
import { prepareRename, rename } from './features/rename';
import { signatureHelp } from './features/signature-help';
import { documentSymbols, workspaceSymbols } from './features/symbols';
import type { Template } from './workspace/snapshot';
import { type Need, Workspace } from './workspace/workspace';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: ['.', "'", '"', '<', '/'] },
  signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: [':'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  foldingRangeProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  documentFormattingProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Speaks the Language Server Protocol with one editor, until the editor has the process end. */
export function serveLanguage(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): Promise<never> {
  const connection = createConnection(input, output);
  const workspace = new Workspace(connection);
  let client: ClientCapabilities = {};

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities;
    workspace.changeFolders(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    return { capabilities: CAPABILITIES, serverInfo: { name: 'samovar' } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      workspace.changeFolders(added, removed),
    );
  });
  connection.onShutdown(() => workspace.close());

  /** Makes the handler of a request about one template. A `SamovarError` is a refusal, for the user to read. */
  const about =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      need: Need,
      answer: (template: Template, params: Params) => Result,
    ) =>
    async (params: Params): Promise<Result | null> => {
      const template = await workspace.template(params.textDocument.uri, need);
      try {
        return template ? answer(template, params) : null;
      } catch (error) {
        throw error instanceof SamovarError
          ? new ResponseError(LSPErrorCodes.RequestFailed, error.message)
          : error;
      }
    };

  connection.onCompletion(about('others', (template, { position }) => complete(template, position)));
  connection.onSignatureHelp(about('others', (template, { position }) => signatureHelp(template, position)));
  connection.onHover(about('check', (template, { position }) => hover(template, position)));
  connection.onDefinition(about('others', (template, { position }) => findDefinition(template, position)));
  connection.onDocumentHighlight(about('others', (template, { position }) => highlights(template, position)));
  connection.onReferences(
    about('check', (template, { position, context }) =>
      findReferences(template, position, context.includeDeclaration),
    ),
  );
  connection.onPrepareRename(about('check', (template, { position }) => prepareRename(template, position)));
  connection.onRenameRequest(
    about('disk', (template, { position, newName }) => {
      const { edit, warning } = rename(template, position, newName, client.workspace?.workspaceEdit ?? {});
      if (warning)
        void connection.sendNotification(ShowMessageNotification.type, {
          type: MessageType.Warning,
          message: warning,
        });
      return edit;
    }),
  );
  connection.onCodeAction(
    about('check', (template, params) => quickFixes(template, params, workspace.diagnosticsOf(template.uri))),
  );
  connection.onDocumentSymbol(about('text', documentSymbols));
  connection.onFoldingRanges(about('text', foldingRanges));
  connection.onDocumentFormatting(about('text', format));
  connection.onWorkspaceSymbol(async ({ query }) => workspaceSymbols(await workspace.snapshots(), query));
  connection.listen();
  return new Promise(() => undefined);
}
