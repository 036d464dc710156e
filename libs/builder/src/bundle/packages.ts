import { isRecord, parseJson } from '@samovar/release';
import path from 'node:path';
import type { BundleInputs } from './inputs';

const PACKAGE_FOLDER = /^(?:.*[\\/])?node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

export function packageNameOf(file: string): string | undefined {
  return PACKAGE_FOLDER.exec(file)?.[1]?.replace('\\', '/');
}

export function isInPackage(file: string): boolean {
  return PACKAGE_FOLDER.test(file);
}

/** Gives `name@version` for each package that has one of these files, sorted. */
export function listPackages(files: readonly string[], inputs: BundleInputs): string[] {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  const labels = [...folders].map((folder) => {
    const manifest = parseJson(inputs.read(path.join(folder, 'package.json')) ?? '');
    return `${packageNameOf(folder)}@${String((isRecord(manifest) && manifest['version']) || 'unknown')}`;
  });
  return [...new Set(labels)].sort();
}
