import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type Diagnostic, type TextEdit, createMessageConnection } from 'vscode-languageserver/node';
import { onCleanUp } from './cleanup';
import { SAMOVAR } from './processes';

/** Marks the cursor in a text. */
const CURSOR = '¦';

/** An editor with `samovar lsp --stdio` behind it. Files are named from `folder`. */
export class Editor {
  /** The last that were published for each file. */
  readonly diagnostics = new Map<string, Diagnostic[]>();
  readonly messages: string[] = [];
  readonly server = spawn(process.execPath, [SAMOVAR, 'lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  readonly connection = createMessageConnection(this.server.stdout, this.server.stdin);
  private readonly documents = new Map<string, TextDocument>();
  private readonly waiting = new Map<string, (diagnostics: Diagnostic[]) => void>();
  private version = 0;

  static async start(folder: string) {
    const editor = new Editor(folder);
    await editor.connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: pathToFileURL(folder).href,
      capabilities: {
        workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['rename'] } },
      },
    });
    await editor.connection.sendNotification('initialized', {});
    return editor;
  }

  private constructor(readonly folder: string) {
    onCleanUp(() => {
      this.connection.dispose();
      this.server.kill();
    });
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, version, diagnostics }) => {
      this.diagnostics.set(this.fileOf(uri), diagnostics);
      this.waiting.get(`${this.fileOf(uri)} ${version}`)?.(diagnostics);
    });
    this.connection.onNotification('window/showMessage', ({ message }) => void this.messages.push(message));
    this.connection.listen();
  }

  uriOf(file: string) {
    return pathToFileURL(path.join(this.folder, file)).href;
  }

  fileOf(uri: string) {
    return path.relative(this.folder, fileURLToPath(uri));
  }

  textOf(file: string) {
    const saved = path.join(this.folder, file);
    return this.documents.get(file)?.getText() ?? (existsSync(saved) ? readFileSync(saved, 'utf8') : '');
  }

  /** Opens a file or replaces its text, without saving it. Gives the position of the cursor. */
  type(file: string, marked = this.textOf(file)) {
    const [uri, version, text] = [this.uriOf(file), ++this.version, marked.replace(CURSOR, '')];
    void (this.documents.has(file)
      ? this.connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        })
      : this.connection.sendNotification('textDocument/didOpen', {
          textDocument: { uri, version, languageId: 'tea', text },
        }));
    const document = TextDocument.create(uri, 'tea', version, text);
    this.documents.set(file, document);
    return document.positionAt(marked.indexOf(CURSOR));
  }

  close(file: string) {
    this.documents.delete(file);
    return this.connection.sendNotification('textDocument/didClose', {
      textDocument: { uri: this.uriOf(file) },
    });
  }

  /** Types a text, and waits for the diagnostics of just that version. */
  check(file: string, text?: string) {
    this.type(file, text);
    return new Promise<Diagnostic[]>((resolve) => this.waiting.set(`${file} ${this.version}`, resolve));
  }

  request(method: string, file: string, params = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uriOf(file) },
      ...params,
    });
  }

  /** Types a text, and asks about the place of its cursor. */
  ask(method: string, file: string, marked: string, params = {}) {
    return this.request(method, file, { position: this.type(file, marked), ...params });
  }

  /** The text that a file would have after these edits. */
  edited(file: string, edits: TextEdit[]) {
    return TextDocument.applyEdits(TextDocument.create('', 'tea', 0, this.textOf(file)), edits);
  }
}
