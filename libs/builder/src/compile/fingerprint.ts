import { hashOf } from '@samovar/release';
import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';

/** The compiler uses the runtime's HTML parser and type rules, so a change to either can change its results. */
const PACKAGES = ['@samovar/compiler', '@samovar/runtime'];
const CODE_FILE = /(?<!\.d|\.test)\.[jt]s$/;

let fingerprint: string | undefined;

/**
 * A hash of the code that compiles templates. It is part of every compiled template's key, so a result from
 * another version, whether cached on disk or sent by a worker, is compiled again.
 */
export function compilerFingerprint(): string {
  return (fingerprint ??= hashOf(Buffer.concat(PACKAGES.flatMap(readCode))));
}

function readCode(packageName: string): Buffer[] {
  const folder = path.dirname(require.resolve(packageName));
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => CODE_FILE.test(file))
    .sort()
    .map((file) => readFileSync(path.join(folder, file)));
}
