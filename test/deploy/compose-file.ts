import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';

export const REPOSITORY = path.resolve(__dirname, '../..');

export const read = (file: string) => readFileSync(path.join(REPOSITORY, file), 'utf8');

/** docker-compose.yml, with its anchors merged and `${NAME:-default}` filled in. */
export function readComposeFile(variables: Record<string, string> = {}) {
  const fill = (_key, value) =>
    typeof value === 'string'
      ? value.replace(/\$\$|\$\{(\w+):-([^}]*)\}/g, (_all, name, fallback) =>
          name ? (variables[name] ?? fallback) : '$',
        )
      : value;
  return parse(read('docker-compose.yml'), fill, { merge: true });
}

/** An unnamed volume has no source. */
export function mountsOf(service): { source?: string; target: string; options: string[] }[] {
  return service.volumes.map((text: string) => {
    const [source, target, options] = text.includes(':') ? text.split(':') : [undefined, text];
    return { source, target, options: options?.split(',') ?? [] };
  });
}
