import { loadSite } from '@samovar/config';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { SourceReader } from '../sources/source-reader';
import type { Sources } from '../sources/sources';

export type Files = Record<string, string | Uint8Array | { link: string } | null>;

const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'samovar-builder-')));
const servers: Server[] = [];

afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
  rmSync(scratch, { recursive: true });
});

/** Writes files into `root`, or a new folder. Null removes one. */
export function write(files: Files, root = mkdtempSync(path.join(scratch, 'site-'))): string {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    mkdirSync(path.dirname(file), { recursive: true });
    if (content === null) rmSync(file, { force: true, recursive: true });
    else if (typeof content === 'object' && 'link' in content && !ArrayBuffer.isView(content))
      symlinkSync(content.link, file);
    else writeFileSync(file, content);
  }
  return root;
}

export async function readSources(root: string, set: Record<string, string> = {}): Promise<Sources> {
  const reader = new SourceReader(await loadSite(root, { set }), []);
  return reader.read().finally(() => reader.close());
}

export function textsOf({ templates }: Sources): Record<string, string> {
  return Object.fromEntries([...templates].map(([name, { text }]) => [name, text]));
}

export function problemsOf({ diagnostics }: Pick<Sources, 'diagnostics'>): string[] {
  return diagnostics.map(({ file, code }) => `${file} ${code}`);
}

/** Gives the server's URL. It is closed after the tests. */
export async function listen(server: Server): Promise<string> {
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
