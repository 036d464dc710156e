import path from 'node:path';

/**
 * A file of the `samovar` package. This workspace is three folders below that in a checkout (`apps/cli/dist`)
 * and four when installed (`node_modules/@samovar/cli/dist`).
 */
export function packageFile(name: string): string {
  const installed = path.basename(path.resolve(__dirname, '../..')) === '@samovar';
  return path.resolve(__dirname, installed ? '../../../..' : '../../..', name);
}
