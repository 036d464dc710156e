import {
  type Connection,
  type Diagnostic,
  MessageType,
  ShowMessageNotification,
} from 'vscode-languageserver';
import type { OpenFile } from './buffers';
import { uriOf } from './files';
import type { Problems } from './problems';

/** Tells the editor of the problems that have changed. */
export class Publisher {
  private readonly bySite = new Map<string, Problems>();
  /** What was last sent for each file. */
  private readonly sent = new Map<string, string>();

  constructor(private readonly connection: Connection) {}

  /** @param open the site's open templates, which get an answer for each version even if it is the same */
  publish(root: string, problems: Problems, open: readonly OpenFile[]): void {
    const before = this.bySite.get(root);
    this.bySite.set(root, problems);
    const openByFile = new Map(open.map((each) => [each.file, each]));
    for (const file of new Set([
      ...openByFile.keys(),
      ...problems.byFile.keys(),
      ...(before?.byFile.keys() ?? []),
    ]))
      this.send(file, openByFile.get(file));

    for (const { severity, text } of problems.elsewhere) {
      if (before?.elsewhere.some((each) => each.text === text)) continue;
      const type = severity === 'error' ? MessageType.Error : MessageType.Warning;
      void this.connection.sendNotification(ShowMessageNotification.type, { type, message: text });
    }
  }

  /** Two sites may share a template, and mostly find the same in it. */
  diagnosticsOf(file: string): Diagnostic[] {
    const all = [...this.bySite.values()].flatMap(({ byFile }) => byFile.get(file) ?? []);
    return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
  }

  private send(file: string, open: OpenFile | undefined): void {
    const diagnostics = this.diagnosticsOf(file);
    const key = open || diagnostics.length > 0 ? JSON.stringify([open?.version, diagnostics]) : '';
    if (key === (this.sent.get(file) ?? '')) return;
    this.sent.set(file, key);
    void this.connection.sendDiagnostics({
      uri: open?.uri ?? uriOf(file),
      version: open?.version,
      diagnostics,
    });
  }
}
