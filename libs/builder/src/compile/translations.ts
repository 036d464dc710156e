import {
  type CompileResult,
  type Diagnostic,
  MessageCatalog,
  type MessageFile,
  hasErrors,
  languageTagOf,
  readMessageFile,
} from '@samovar/compiler';
import { decodeText } from '@samovar/config';
import { asBuffer, hashOf } from '@samovar/release';
import { COMPILED_MESSAGES_FOLDER, MESSAGES_FOLDER, templateFile } from '@samovar/runtime';
import type { Sources, StoredFile } from '../sources/sources';

interface Language {
  readonly source: StoredFile;
  readonly read: MessageFile;
  readonly compiled: StoredFile;
}

export interface Translated {
  /** The files of the release. */
  readonly files: Sources['files'];
  readonly diagnostics: readonly Diagnostic[];
  /** The templates that misuse a message. */
  readonly misusers: readonly string[];
}

/**
 * Compiles a site's messages, and checks its templates against them. A site whose templates use none may keep
 * anything in `WEB-INF/messages`: it is neither checked nor released.
 */
export class Translations {
  private languages = new Map<string, Language>();
  private catalog = new MessageCatalog([]);

  /** The keys and arguments of the messages among `files`. Only a file that has changed is read again. */
  catalogOf(files: Sources['files']): MessageCatalog {
    const languages = new Map<string, Language>();
    for (const [file, source] of files) {
      const tag = languageTagOf(file);
      const known = this.languages.get(file);
      if (tag) languages.set(file, known?.source.hash === source.hash ? known : compile(file, tag, source));
    }
    const isSame =
      languages.size === this.languages.size &&
      [...languages].every(([file, each]) => this.languages.get(file) === each);
    if (!isSame) this.catalog = new MessageCatalog([...languages.values()].map(({ read }) => read));
    this.languages = languages;
    return this.catalog;
  }

  apply(sources: Sources, templates: CompileResult['templates']): Translated {
    const files = new Map([...sources.files].filter(([file]) => !file.startsWith(MESSAGES_FOLDER)));
    const users = [...templates.values()].filter(({ messages }) => messages);
    if (users.length === 0) return { files, diagnostics: [], misusers: [] };

    const catalog = this.catalogOf(sources.files);
    // The sources travel too, because a partial publish builds on the files of the live release.
    for (const [file, { source, read, compiled }] of this.languages) {
      files.set(file, source).set(`${COMPILED_MESSAGES_FOLDER}${read.tag}.json`, compiled);
    }
    const diagnostics = [...catalog.diagnostics];
    const isBroken = hasErrors(diagnostics);
    const misusers: string[] = [];
    for (const { name, messages } of users) {
      const errors = catalog.check(templateFile(name), messages!);
      diagnostics.push(...errors);
      if (isBroken || errors.length > 0) misusers.push(name);
    }
    return { files, diagnostics, misusers };
  }
}

function compile(file: string, tag: string, source: StoredFile): Language {
  const read = readMessageFile(file, tag, decodeText(asBuffer(source.bytes)).text);
  const bytes = new TextEncoder().encode(
    JSON.stringify([...read.messages].map(([key, { compiled }]) => [key, compiled])),
  );
  return { source, read, compiled: { bytes, hash: hashOf(bytes) } };
}
