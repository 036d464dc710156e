import type { CompiledTemplate } from '@samovar/compiler';
import {
  type AssetEntry,
  type FileEntry,
  type Manifest,
  type Release,
  type TemplateEntry,
  createRelease,
} from '@samovar/release';
import { type TemplateSignature, featureRequirement, unrefined } from '@samovar/runtime';
import type { Asset, Sources, StoredFile } from '../sources/sources';
import { artifactOf } from './records';

function asStored(signature: TemplateSignature): TemplateSignature {
  const parameters = signature.parameters.map((each) => ({ ...each, type: unrefined(each.type) }));
  return { ...signature, parameters, returns: unrefined(signature.returns) };
}

/** Puts releases together. What has not changed keeps its entry, so that its page is not encoded again. */
export class Assembler {
  private readonly entries = new WeakMap<object, FileEntry>();

  constructor(
    private readonly settings: Pick<Manifest, 'escape' | 'strict' | 'urlSchemes'>,
    private readonly isPrivate: (name: string) => boolean,
  ) {}

  /** @param fit templates that have code, as have all that they call */
  assemble(fit: readonly CompiledTemplate[], { assets, files, applications }: Sources): Release {
    const contents = new Map<string, Uint8Array>(applications?.artifacts);
    for (const { hash, bytes } of [...assets.values(), ...files.values()]) contents.set(hash, bytes);
    const templates = new Map<string, TemplateEntry>();
    const requires = new Set(this.settings.strict ? [featureRequirement('template.strict')] : []);
    if (this.settings.urlSchemes?.length) requires.add(featureRequirement('template.urlSchemes'));
    if (applications) requires.add(featureRequirement('release.applications'));
    for (const template of fit) {
      const { hash, bytes } = artifactOf(template);
      const { name, signature } = template;
      templates.set(
        name,
        this.entryOf(template, () => ({
          hash,
          signature: asStored(signature),
          private: this.isPrivate(name),
        })),
      );
      contents.set(hash, bytes);
      for (const requirement of template.requires) requires.add(requirement);
    }
    const manifest = {
      ...this.settings,
      templates,
      assets: this.tableOf(assets, ({ hash, contentType }: Asset): AssetEntry => ({ hash, contentType })),
      files: this.tableOf(files, ({ hash }: StoredFile): FileEntry => ({ hash })),
      ...(applications && { applications: applications.entry }),
      requires: [...requires],
    };
    return createRelease(manifest, contents);
  }

  private tableOf<File extends StoredFile, Entry extends FileEntry>(
    files: ReadonlyMap<string, File>,
    create: (file: File) => Entry,
  ): Map<string, Entry> {
    return new Map([...files].map(([name, file]) => [name, this.entryOf(file, create)]));
  }

  private entryOf<Source extends object, Entry extends FileEntry>(
    source: Source,
    create: (source: Source) => Entry,
  ): Entry {
    let entry = this.entries.get(source) as Entry | undefined;
    if (!entry) this.entries.set(source, (entry = create(source)));
    return entry;
  }
}
