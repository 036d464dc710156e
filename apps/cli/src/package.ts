import path from 'node:path';

/**
 * Returns the path of a file in the `samovar` package. This code is three folders below its root in a checkout
 * (`apps/cli/dist`) and four when installed (`node_modules/@samovar/cli/dist`).
 */
export function packageFile(name: string): string {
  const installed = path.basename(path.resolve(__dirname, '../..')) === '@samovar';
  return path.resolve(__dirname, installed ? '../../../..' : '../../..', name);
}
