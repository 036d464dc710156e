import { messageOf } from '@samovar/common';
import type { Settings } from '@samovar/config';
import { type Release, assetAtHashedAddress, contentOf } from '@samovar/release';
import {
  Fault,
  MESSAGES_FOLDER,
  type TemplateModule,
  type TemplateSignature,
  dottedName,
  needsBlock,
} from '@samovar/runtime';
import type { ReleaseFiles } from '@samovar/sdk';
import { languageTag, requireLocale } from '@samovar/stdlib';
import { closest, distance } from 'fastest-levenshtein';
import { ReleaseMessages } from '../messages/release-messages';
import type { CodeCache } from './code-cache';
import { readableFiles } from './readable-files';
import { ReleaseRefused } from './refusal';

export interface Template {
  readonly name: string;
  readonly signature: TemplateSignature;
}

export interface Asset {
  readonly hash: string;
  readonly contentType: string;
  readonly bytes: Buffer;
  /** Whether it was found by an address that has its hash, which will never lead to other content. */
  readonly isImmutable?: boolean;
}

const LONGEST_NAME = 200;
const NEAR_DISTANCE = 3;

/** Looks things up in one release. Nothing is copied, so a large release costs no more than a small one. */
export class ReleaseContents {
  readonly id: string;
  /** By status, or `default`. */
  private readonly errorTemplates: ReadonlyMap<string, string>;
  /** Keeps preloaded templates alive, because the code cache refers to them only weakly. */
  private readonly preloaded: TemplateModule[] = [];
  private readonly files = new Map<string, Buffer>();
  #messages?: ReleaseMessages;
  #readable?: ReleaseFiles;

  constructor(
    private readonly release: Release,
    private readonly code: CodeCache,
    private readonly settings: Settings,
  ) {
    this.id = release.id;
    this.errorTemplates = new Map(
      [...settings['template.error.*']].map(([status, name]) => [status, dottedName(name)]),
    );
  }

  get messages(): ReleaseMessages {
    const defaultTag = (): string => languageTag(requireLocale(this.settings['template.locale'] ?? 'en'));
    return (this.#messages ??= new ReleaseMessages(this.release, defaultTag()));
  }

  get readable(): ReleaseFiles {
    return (this.#readable ??= readableFiles(this.release.manifest.files.keys(), (path) => this.file(path)));
  }

  /** A template that visitors may ask for. */
  page(name: string): Template | null {
    const entry = this.release.manifest.templates.get(name);
    const isPage =
      entry &&
      !entry.private &&
      !needsBlock(entry.signature) &&
      ![...this.errorTemplates.values()].includes(name);
    return isPage ? { name, signature: entry.signature } : null;
  }

  /** A template that code asks for. `subject` begins the message if it cannot be run. */
  requireTemplate(written: string, subject: string): Template {
    const name = dottedName(String(written).slice(0, LONGEST_NAME));
    const template = this.template(name);
    if (template && !needsBlock(template.signature)) return template;
    const problem = template ? 'needs a block' : `is not in this release${this.suggestion(name)}`;
    throw new Fault(`${subject} the template ${JSON.stringify(name)}, which ${problem}`);
  }

  errorTemplate(status: number): Template | null {
    const named = (key: string): Template | null => this.template(this.errorTemplates.get(key) ?? '');
    return named(String(status)) ?? named('default');
  }

  missingErrorTemplates(): [status: string, name: string][] {
    return [...this.errorTemplates].filter(([, name]) => !this.template(name));
  }

  asset(path: string): Asset | null {
    const entry = this.release.manifest.assets.get(path);
    return entry ? { ...entry, bytes: contentOf(this.release, entry) } : null;
  }

  /** The static file that a hashed address names, if this release has that version of it. */
  hashedAsset(address: string): Asset | null {
    const entry = assetAtHashedAddress(this.release.manifest, address);
    return entry ? { ...entry, bytes: contentOf(this.release, entry), isImmutable: true } : null;
  }

  /** A file that templates may read, by its path from the site's root. It is the same object each time. */
  file(path: string): Buffer | null {
    const entry = this.release.manifest.files.get(path);
    if (!entry || path.startsWith(MESSAGES_FOLDER)) return null;
    const bytes = this.files.get(path) ?? contentOf(this.release, entry);
    this.files.set(path, bytes);
    return bytes;
  }

  module(name: string): TemplateModule | undefined {
    const entry = this.release.manifest.templates.get(name);
    return entry && this.parse(name, entry.hash);
  }

  /** Parses a template now, unless another loaded release has it. @throws ReleaseRefused */
  preload(name: string): void {
    try {
      this.preloaded.push(this.module(name)!);
    } catch (cause) {
      throw new ReleaseRefused(`the code of the template ${name} cannot be loaded: ${messageOf(cause)}`, {
        cause,
      });
    }
  }

  private parse(name: string, hash: string): TemplateModule {
    return this.code.find(hash) ?? this.code.parse(hash, name, contentOf(this.release, { hash }).toString());
  }

  template(name: string): Template | null {
    const entry = this.release.manifest.templates.get(name);
    return entry ? { name, signature: entry.signature } : null;
  }

  private suggestion(name: string): string {
    const near: string | undefined = closest(name, [...this.release.manifest.templates.keys()]);
    return near !== undefined && distance(name, near) <= NEAR_DISTANCE ? `. Did you mean ${near}?` : '';
  }
}
