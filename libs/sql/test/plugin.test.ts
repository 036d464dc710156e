import type { PluginConfig } from '@samovar/sdk';
import { SqlPlugin } from '@samovar/sql';
import { Running } from '@samovar/testing/processes';
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { selfSignedCertificate } from '@samovar/testing/certificates';
import { onCleanUp } from '@samovar/testing/cleanup';
import { folderWith } from '@samovar/testing/folders';
import { startPgBouncer, startPostgres } from '@samovar/testing/postgres';

const data = folderWith();
let url: string;
let pooledUrl: string;

function start(init: Record<string, string | number>, name = 'Database'): SqlPlugin {
  const get = (key: string, fallback: unknown) => init[key] ?? fallback;
  const plugin = new SqlPlugin();
  plugin.init({
    getName: () => name,
    getProperties: () => ({ getString: get, getInt: get }),
    getLog: () => ({ warn: () => undefined }),
    getDataFolder: () => data,
  } as unknown as PluginConfig);
  onCleanUp(() => plugin.destroy());
  return plugin;
}

beforeAll(async () => {
  url = await startPostgres();
  pooledUrl = await startPgBouncer(url);
});

describe.each(['embedded', 'server', 'pooled'])('the %s database', (kind) => {
  let sql: SqlPlugin;
  const names = async () =>
    (await sql.all<{ name: string }>`SELECT name FROM teas ORDER BY id`).map(({ name }) => name);

  beforeAll(async () => {
    sql = start({ server: { url }, pooled: { url: pooledUrl } }[kind] ?? {});
    await sql.run`DROP TABLE IF EXISTS teas`;
    await sql.run`CREATE TABLE teas (id serial PRIMARY KEY, name text UNIQUE)`;
  });
  beforeEach(() => sql.run`DELETE FROM teas`);

  test('keeps values apart from the statement', async () => {
    const name = "x'); DROP TABLE teas; -- $1 \\ 茶";
    expect(await sql.run`INSERT INTO teas (name) VALUES (${name}), (${undefined})`).toBe(2);
    expect(await names()).toEqual([name, null]);
    expect(await sql.first`SELECT name FROM teas WHERE name = ANY(${[name]})`).toEqual({ name });
    expect(await sql.first`SELECT name FROM teas WHERE name = ${"' OR ''='"}`).toBeNull();
    expect(await sql.run`SELECT * FROM teas`).toBe(0);
  });

  test('takes nothing but a tagged template of one command', async () => {
    for (const statement of ['SELECT 1', ['SELECT 1'], Object.assign(['SELECT 1'], { raw: ['SELECT 1'] })]) {
      await expect(sql.all(statement as never)).rejects.toThrow('must be a tagged template');
    }
    await expect(sql.run`SELECT 1; DROP TABLE teas`).rejects.toThrow('multiple commands');
  });

  test('gives each type in the same form', async () => {
    const row = await sql.first<
      Record<string, unknown>
    >`SELECT 1 AS int, ${2n ** 60n}::bigint AS long, count(*),
      ARRAY[1::bigint] AS longs, 1.50::numeric AS numeric, ${{ a: [1] }}::jsonb AS json, 'a1' ~ '\d' AS digit,
      '2030-01-02'::date AS day, '2030-01-02 03:04'::timestamp AS local, ${new Date(5)}::timestamptz AS instant`;
    expect(row).toEqual({
      int: 1,
      long: 2n ** 60n,
      count: 1n,
      longs: [1n],
      numeric: '1.50',
      json: { a: [1] },
      digit: true,
      day: new Date(2030, 0, 2),
      local: new Date(2030, 0, 2, 3, 4),
      instant: new Date(5),
    });
  });

  test('goes on after a statement whose parameters cannot be described', async () => {
    await expect(sql.all`SELECT * FROM nowhere WHERE id = ANY(${[1]})`).rejects.toMatchObject({
      code: '42P01',
    });
    await expect(sql.all`SELECT ${new Date(NaN)}::date`).rejects.toThrow('an invalid Date');
    expect(await sql.transaction((inner) => inner.first`SELECT ${[1]}::int[] AS ids`)).toEqual({ ids: [1] });
  });

  test('rolls back a transaction that fails, and nothing that ran beside it', async () => {
    const failing = sql.transaction(async (inner) => {
      await inner.run`INSERT INTO teas (name) VALUES ('lost')`;
      await inner.run`INSERT INTO teas (name) VALUES ('lost')`;
    });
    const beside = sql.transaction((inner) => inner.run`INSERT INTO teas (name) VALUES ('kept')`);
    await expect(failing).rejects.toMatchObject({ code: '23505' });
    expect(await beside).toBe(1);
    expect(await names()).toEqual(['kept']);
  });

  test('does not report success for a transaction whose failure was swallowed', async () => {
    const swallowing = sql.transaction((inner) => inner.run`SELECT 1 / 0`.catch(() => 'fine'));
    await expect(swallowing).rejects.toMatchObject({ code: '25P02' });
  });

  test('refuses a statement after its transaction', async () => {
    const leaked = await sql.transaction(async (inner) => inner);
    await expect(leaked.run`SELECT 1`).rejects.toThrow('this transaction has ended');
  });
});

describe('the embedded database', () => {
  test('breaks the deadlock of a transaction that uses the plugin itself', async () => {
    const sql = start({ timeout: 200 });
    await expect(sql.transaction(() => sql.run`SELECT 1`)).rejects.toThrow('was busy for 200 ms');
    expect(await sql.first`SELECT 1 AS one`).toEqual({ one: 1 });
  });

  test('is not opened while another process has it', async () => {
    mkdirSync(path.join(data, 'sql'), { recursive: true });
    writeFileSync(path.join(data, 'sql/Taken.lock'), String(process.ppid));
    await expect(start({}, 'Taken').run`SELECT 1`).rejects.toThrow(`in use by process ${process.ppid}`);
  });
});

describe('a server', () => {
  test('stops a slow statement', async () => {
    await expect(start({ url, timeout: 1000 }).run`SELECT pg_sleep(30)`).rejects.toMatchObject({
      code: '57014',
    });
  });

  test('is connected to again after the connection is lost', async () => {
    const sql = start({ url, connections: 1 });
    await expect(
      sql.transaction((inner) => inner.run`SELECT pg_terminate_backend(pg_backend_pid())`),
    ).rejects.toThrow();
    expect(await sql.first`SELECT 1 AS one`).toEqual({ one: 1 });
  });
});

describe('a server behind PgBouncer', () => {
  test.each(['plain', 'TLS'])('stops a slow statement, and only that one, over %s', async (transport) => {
    const tls = transport === 'TLS' ? selfSignedCertificate() : undefined;
    const target = tls
      ? `${await startPgBouncer(url, tls)}?sslmode=verify-full&sslrootcert=${tls.certificate}`
      : pooledUrl;
    const sql = start({ url: target, timeout: 1000, connections: 1 });
    await expect(sql.run`SELECT pg_sleep(30)`).rejects.toMatchObject({
      code: '57014',
      message: expect.stringContaining('statement timeout'),
    });
    expect(await sql.first`SHOW statement_timeout`).toEqual({ statement_timeout: '0' });
  });
});

test('every driver stores and returns the same values, in any time zone', async () => {
  // Jest cannot change its own time zone, so the table runs in another process.
  const table = new Running(process.execPath, [
    path.join(__dirname, 'run-values.js'),
    folderWith(),
    url,
    pooledUrl,
  ]);
  const { stdout, stderr } = await table.exited;
  expect(stderr).toBe('');
  const { found, wanted } = JSON.parse(stdout);
  expect(found).toEqual(wanted);
  expect(found['America/New_York embedded: an evening into date']).toBe("'2030-03-01'");
});

test('a URL of another kind is refused without being repeated', () => {
  expect(() => start({ url: 'jdbc:postgresql://user:secret@host/db' })).toThrow(
    /^init.url must have the form(?!.*secret)/,
  );
});

test('neither driver is loaded by a plugin that runs no statement', () => {
  const script = `const get = (key, fallback) => fallback;
    new (require('@samovar/sql').SqlPlugin)().init({ getName: () => 'a', getLog() {}, getDataFolder: () => '.',
      getProperties: () => ({ getString: get, getInt: get }) });
    console.log(Object.keys(require.cache).join('\\n'))`;
  const loaded = execFileSync(process.execPath, ['-e', script], { cwd: __dirname, encoding: 'utf8' });
  expect(loaded).toMatch(/plugin\.js/);
  expect(loaded).not.toMatch(/node_modules.(pg|@electric-sql)/);
});
