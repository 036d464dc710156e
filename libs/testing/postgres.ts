import { execFileSync } from 'node:child_process';
import { chownSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { onCleanUp } from './cleanup';
import { folderWith, writeFiles } from './folders';
import { freePort } from './ports';
import { Running } from './processes';
import { findProgram } from './programs';

const pgbouncer = findProgram('pgbouncer');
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

/** Starts a PgBouncer in transaction mode, otherwise as it comes, in front of a server. Gives its URL. */
export async function startPgBouncer(serverUrl: string, tls?: { certificate: string; key: string }) {
  const folder = folderWith();
  if (uid) chownSync(folder, uid, uid);
  const port = await freePort();
  const settings = [
    '[databases]',
    `postgres = host=127.0.0.1 port=${new URL(serverUrl).port} user=tea`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
  ];
  if (tls) {
    writeFiles(folder, { 'tls.pem': readFileSync(tls.certificate), 'tls.key': readFileSync(tls.key) });
    settings.push(
      'client_tls_sslmode = require',
      'client_tls_cert_file = tls.pem',
      'client_tls_key_file = tls.key',
    );
  }
  writeFiles(folder, { 'pgbouncer.ini': settings.join('\n') });
  const pooler = new Running(pgbouncer.command, ['pgbouncer.ini'], { cwd: folder, env: pgbouncer.env, uid });
  await pooler.waitFor(/process up/);
  return `postgres://tea@127.0.0.1:${port}/postgres`;
}
