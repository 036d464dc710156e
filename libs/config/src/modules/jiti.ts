import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Jiti, JitiOptions, TransformOptions } from 'jiti' with { 'resolution-mode': 'import' };
import { decodeText } from '../text/decode';

/** A loader of modules as people save them, in whichever encoding `decodeText` knows. */
export function createLoader(base: string, { fsCache = false, ...options }: JitiOptions = {}): Jiti {
  // The cache is keyed by the source, so it belongs after decoding.
  const transpiler = createJiti(base, { fsCache });
  return createJiti(base, {
    ...options,
    fsCache: false,
    transform: (module) => ({ code: transpiler.transform({ ...module, source: decodedSource(module) }) }),
  });
}

/** jiti takes a while to load and most commands never need it, so it is required on first use. */
function createJiti(base: string, options: JitiOptions): Jiti {
  const jiti = createRequire(__filename)('jiti') as {
    createJiti(parent: string, options: JitiOptions): Jiti;
  };
  return jiti.createJiti(path.join(base, 'index.js'), options);
}

/** jiti reads every import as UTF-8, which leaves replacement characters or NULs if it was not. */
function decodedSource({ source, filename }: TransformOptions): string {
  const isMisread = source.includes('\ufffd') || source.includes('\0');
  return isMisread && filename ? decodeText(readFileSync(filename)).text : source;
}
