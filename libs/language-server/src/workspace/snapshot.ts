import type { Builder, Checked } from '@samovar/builder';
import { type Analysis, type MessageCatalog, SourceText } from '@samovar/compiler';
import type { SiteConfig } from '@samovar/config';
import type { DeclarationLocation } from '@samovar/runtime';
import path from 'node:path';
import type { Location } from 'vscode-languageserver';
import { rangeAt } from '../positions';
import type { OpenFile } from './buffers';
import { uriOf } from './files';

/** A template that a request is about. */
export interface Template {
  readonly uri: string;
  readonly name: string;
  readonly source: SourceText;
  /** Undefined if the file is part of no site, or its site cannot be read. */
  readonly site?: Snapshot;
}

/** A site as it was at one check, with the editor's unsaved changes. */
export class Snapshot {
  constructor(
    readonly builder: Builder,
    readonly checked: Checked,
    readonly open: ReadonlyMap<string, OpenFile>,
  ) {}

  get config(): SiteConfig {
    return this.builder.site;
  }

  get messages(): MessageCatalog {
    return this.builder.messagesOf(this.checked.sources);
  }

  nameOf(uri: string): string | undefined {
    return [...this.open].find(([, file]) => file.uri === uri)?.[0];
  }

  /** Undefined for a template that comes from a server. */
  uriOf(name: string): string | undefined {
    const origin = this.checked.sources.templates.get(name)?.origin ?? '';
    return this.open.get(name)?.uri ?? (path.isAbsolute(origin) ? uriOf(origin) : undefined);
  }

  sourceOf(name: string): SourceText {
    return new SourceText((this.open.get(name) ?? this.checked.sources.templates.get(name))?.text ?? '');
  }

  analyse(name: string, text = this.sourceOf(name).original): Analysis {
    const { sources, templates } = this.checked;
    return this.builder.compiler.analyse(name, text, { sources: sources.templates, templates });
  }

  /** The protocol's form of a place in TypeScript or in a file of messages. */
  locate({ file, ...place }: DeclarationLocation): Location {
    return { uri: uriOf(path.resolve(this.config.root, file)), range: rangeAt(place) };
  }
}
