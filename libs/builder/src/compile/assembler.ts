import type { CompiledTemplate } from '@samovar/compiler';
import { type Manifest, type Release, type TemplateEntry, createRelease, hashOf } from '@samovar/release';
import { featureRequirement } from '@samovar/runtime';
import type { Sources } from '../sources/sources';

interface Artifact {
  readonly entry: TemplateEntry;
  readonly bytes: Uint8Array;
}

const encoder = new TextEncoder();

/** Puts releases together. A template that has not changed is neither encoded nor hashed again. */
export class Assembler {
  private readonly artifacts = new WeakMap<CompiledTemplate, Artifact>();

  constructor(
    private readonly settings: Pick<Manifest, 'escape' | 'strict'>,
    private readonly isPrivate: (name: string) => boolean,
  ) {}

  /** @param fit templates that have code, as have all that they call */
  assemble(fit: readonly CompiledTemplate[], { assets, files }: Sources): Release {
    const contents = new Map([...assets.values(), ...files.values()].map(({ hash, bytes }) => [hash, bytes]));
    const templates = new Map<string, TemplateEntry>();
    const requires = new Set(this.settings.strict ? [featureRequirement('template.strict')] : []);
    for (const template of fit) {
      const { entry, bytes } = this.artifactOf(template);
      templates.set(template.name, entry);
      contents.set(entry.hash, bytes);
      for (const requirement of template.requires) requires.add(requirement);
    }
    const manifest = {
      ...this.settings,
      templates,
      assets: new Map([...assets].map(([url, { hash, contentType }]) => [url, { hash, contentType }])),
      files: new Map([...files].map(([file, { hash }]) => [file, { hash }])),
      requires: [...requires],
    };
    return createRelease(manifest, contents);
  }

  private artifactOf(template: CompiledTemplate): Artifact {
    let artifact = this.artifacts.get(template);
    if (!artifact) {
      const { name, code, signature } = template;
      const bytes = encoder.encode(code as string);
      artifact = { bytes, entry: { hash: hashOf(bytes), signature, private: this.isPrivate(name) } };
      this.artifacts.set(template, artifact);
    }
    return artifact;
  }
}
