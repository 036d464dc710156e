import { SourceText } from '@samovar/compiler';
import path from 'node:path';
import { type Connection, type Diagnostic, TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { type OpenFile, templateFolders } from './buffers';
import { TEMPLATE_EXTENSION, fileOf, guessRootOf, markedRootOf, pathWithin } from './files';
import { Problems } from './problems';
import { Publisher } from './publisher';
import { Site, type SiteHost } from './site';
import type { Snapshot, Template } from './snapshot';

/**
 * How much a request needs of its template's site: nothing, the other templates, the template's own check too,
 * or also a new look at the disk.
 */
export type Need = 'text' | 'others' | 'check' | 'disk';

/** The editor's open documents, and the sites that they belong to. A site is read once one of its templates is opened. */
export class Workspace implements SiteHost {
  private folders: readonly string[] = [];
  private readonly documents = new TextDocuments(TextDocument);
  private readonly sites = new Map<string, Site>();
  /** The site of each open template, by its URI. */
  private readonly owners = new Map<string, Site>();
  private readonly publisher: Publisher;

  constructor(connection: Connection) {
    this.publisher = new Publisher(connection);
    this.documents.onDidOpen(({ document }) => this.onOpen(document.uri));
    this.documents.onDidChangeContent(({ document }) => {
      for (const site of this.sitesWith(document.uri)) site.noteEdit(document.uri);
    });
    this.documents.onDidClose(({ document: { uri } }) => {
      for (const site of this.sitesWith(uri)) site.noteChangeOnDisk();
      this.owners.delete(uri);
      this.closeUnused();
    });
    this.documents.listen(connection);
  }

  /** Notes the folders that the editor has opened and closed. */
  changeFolders(added: readonly { uri: string }[], removed: readonly { uri: string }[] = []): void {
    const kept = this.folders.filter((folder) => !removed.some(({ uri }) => fileOf(uri) === folder));
    this.folders = [...kept, ...added.flatMap(({ uri }) => fileOf(uri) ?? [])];
    this.closeUnused();
  }

  /** Undefined unless the document is open and is a template. One that has no file yet is taken for one. */
  async template(uri: string, need: Need): Promise<Template | undefined> {
    const text = this.documents.get(uri)?.getText();
    const owner = this.owners.get(uri);
    if (text === undefined || (!owner && fileOf(uri) !== undefined)) return undefined;
    if (need === 'disk') owner?.noteChangeOnDisk();
    const site =
      need === 'text' ? undefined : await (need === 'others' ? owner?.around(uri) : owner?.current());
    const name = site?.nameOf(uri);
    const source = new SourceText(text);
    if (name !== undefined) return { uri, name, source, site };
    return { uri, name: path.posix.basename(URI.parse(uri).path, TEMPLATE_EXTENSION), source };
  }

  diagnosticsOf(uri: string): Diagnostic[] {
    return this.publisher.diagnosticsOf(fileOf(uri) ?? '');
  }

  async snapshots(): Promise<Snapshot[]> {
    const all = await Promise.all([...this.sites.values()].map((site) => site.current()));
    return all.filter((each) => each !== undefined);
  }

  openFiles(): OpenFile[] {
    return this.documents.all().flatMap((document) => {
      const { uri, version } = document;
      const file = fileOf(uri);
      return file === undefined ? [] : { uri, file, version, text: document.getText() };
    });
  }

  onChecked(site: Site, failures: readonly unknown[]): void {
    const { root, latest } = site;
    const open = latest
      ? [...latest.open.values()]
      : this.openFiles().filter(({ uri }) => this.owners.get(uri) === site);
    const problems = new Problems(root);
    for (const failure of failures) problems.addFailure(failure);
    if (latest) problems.addCheck(latest);
    else for (const file of open) problems.addSyntaxErrors(file);
    this.publisher.publish(root, problems, open);
  }

  async close(): Promise<void> {
    await Promise.all([...this.sites.values()].map((site) => site.close()));
  }

  private onOpen(uri: string): void {
    const file = fileOf(uri);
    if (!file?.endsWith(TEMPLATE_EXTENSION)) return;
    const root =
      markedRootOf(file) ??
      [...this.sites.values()].find((site) => takesTemplatesFrom(site, file))?.root ??
      guessRootOf(file, this.folders);
    const site = this.sites.get(root) ?? new Site(root, this);
    this.sites.set(root, site);
    this.owners.set(uri, site);
    // The file may be newer than the watcher's last report.
    site.noteChangeOnDisk();
  }

  /** A site outside the editor's folders is followed only while one of its templates is open. */
  private closeUnused(): void {
    const used = new Set(this.owners.values());
    for (const [root, site] of this.sites) {
      if (used.has(site) || this.folders.some((folder) => pathWithin(folder, root) !== undefined)) continue;
      this.sites.delete(root);
      this.publisher.publish(root, new Problems(root), []);
      void site.close();
    }
  }

  private sitesWith(uri: string): Site[] {
    const file = fileOf(uri);
    if (file === undefined) return [];
    return [...this.sites.values()].filter(
      (site) => pathWithin(site.root, file) !== undefined || takesTemplatesFrom(site, file),
    );
  }
}

function takesTemplatesFrom({ latest }: Site, file: string): boolean {
  return !!latest && templateFolders(latest.config).some((folder) => pathWithin(folder, file) !== undefined);
}
