import { createRequire } from 'node:module';
import path from 'node:path';
import type { Jiti, JitiOptions } from 'jiti' with { 'resolution-mode': 'import' };

/** jiti takes a while to load and most commands never need it, so it is required on first use. */
export function createLoader(base: string, options: JitiOptions): Jiti {
  const { createJiti } = createRequire(__filename)('jiti') as {
    createJiti(parent: string, options: JitiOptions): Jiti;
  };
  return createJiti(path.join(base, 'index.js'), options);
}
