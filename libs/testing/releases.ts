import { type Manifest, createRelease, hashOf } from '@samovar/release';
import type { TemplateSignature } from '@samovar/runtime';

export const SIGNATURE: TemplateSignature = {
  parameters: [],
  block: false,
  returns: { kind: 'void' },
  async: false,
};

/** A release of templates, given as pairs of name and code. */
export function releaseOf(templates: Iterable<readonly [string, string]>, rest: Partial<Manifest> = {}) {
  const pairs = [...templates];
  const entries = pairs.map(
    ([name, code]) => [name, { hash: hashOf(code), signature: SIGNATURE, private: false }] as const,
  );
  return createRelease(
    {
      escape: 'html',
      templates: new Map(entries),
      assets: new Map(),
      files: new Map(),
      requires: [],
      ...rest,
    },
    artifactsOf(...pairs.map(([, code]) => code)),
  );
}

export function artifactsOf(...texts: string[]) {
  return new Map<string, Uint8Array>(texts.map((text) => [hashOf(text), Buffer.from(text)]));
}
