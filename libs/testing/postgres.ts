import { execFileSync } from 'node:child_process';
import { chownSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { onCleanUp } from './cleanup';
import { folderWith } from './folders';
import { freePort } from './ports';
import { Running } from './processes';
import { findProgram } from './programs';

const initdb = findProgram('initdb', { debian: 'postgresql', folders: ['/usr/lib/postgresql/*/bin'] });

/** PostgreSQL refuses to run as root. */
const NOBODY = 65534;
const uid = process.getuid?.() === 0 ? NOBODY : undefined;

/** Starts a real, empty PostgreSQL, and gives its URL. */
export async function startPostgres() {
  const data = folderWith();
  if (uid) chownSync(data, uid, uid);
  const options = { cwd: data, env: initdb.env, uid };
  execFileSync(
    initdb.command,
    ['-D', data, '-U', 'tea', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    options,
  );

  const port = await freePort();
  const command = path.join(path.dirname(realpathSync(initdb.command)), 'postgres');
  const server = new Running(
    command,
    ['-D', data, '-h', '127.0.0.1', '-p', `${port}`, '-k', '', '-F'],
    options,
  );
  // On SIGTERM it would wait for its clients.
  onCleanUp(() => server.stop('SIGINT'));
  await server.waitFor(/ready to accept connections/);
  return `postgres://tea@127.0.0.1:${port}/postgres`;
}
