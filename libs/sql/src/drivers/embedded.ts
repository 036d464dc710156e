import type { PGlite } from '@electric-sql/pglite';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Connection, type Driver, loadPackage } from './driver';
import { FolderLocked, lockFolder } from './folder-lock';
import { borrow, share, sharingAddressOf } from './sharing';

/** PGlite looks up a conversion by a type's number. This answers every number with one that changes nothing. */
const AS_TEXT = new Proxy<Record<number, (text: string) => string>>({}, { get: () => String });

/** How often a worker looks whether the one that is closing the database has finished. */
const RETRY_MILLIS = 20;

/** The open databases by folder. While a site reloads, its old plugin and its new one share the database. */
const databases = new Map<string, Database>();

/** PostgreSQL inside this process, with its files in `folder`. */
export class EmbeddedDriver implements Driver {
  private readonly database: Database;

  constructor(
    folder: string,
    private readonly timeout: number,
  ) {
    this.database = databases.get(folder) ?? new Database(folder);
    this.database.users++;
    databases.set(folder, this.database);
  }

  /** Uses the database through the worker that has it open, if there is one, and opens it once that worker has gone. */
  async connect(): Promise<Connection> {
    const { database, timeout } = this;
    for (const deadline = performance.now() + timeout; ; await sleep(RETRY_MILLIS)) {
      try {
        return await database.connect(timeout);
      } catch (error) {
        if (!(error instanceof FolderLocked) || !database.address || performance.now() > deadline)
          throw error;
        const borrowed = await borrow(database.address);
        if (borrowed) return borrowed;
      }
    }
  }

  async close(): Promise<void> {
    if (--this.database.users === 0) await this.database.close();
  }
}

/** The engine has a single connection, so its users take turns. */
class Database {
  users = 0;
  readonly address: string | null;
  private stopSharing?: () => void;
  private running?: Promise<{ engine: PGlite; unlock(): void }>;
  private closing: Promise<unknown> = Promise.resolve();
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(private readonly folder: string) {
    this.address = sharingAddressOf(folder);
  }

  async connect(timeout: number): Promise<Connection> {
    const engine = await this.open(timeout);
    const release = await this.takeTurn(timeout);
    return {
      describe: async (text) => (await engine.describeQuery(text)).queryParams.map((each) => each.dataTypeID),
      query: (text, values) =>
        engine.query(text, [...values], { rowMode: 'array', parsers: AS_TEXT, serializers: AS_TEXT }),
      release,
    };
  }

  private async open(timeout: number): Promise<PGlite> {
    this.running ??= this.closing.then(() => this.start(timeout));
    try {
      return (await this.running).engine;
    } catch (error) {
      this.running = undefined;
      throw error;
    }
  }

  private async start(timeout: number): Promise<{ engine: PGlite; unlock(): void }> {
    const { folder, address } = this;
    const unlock = lockFolder(folder);
    if (address) this.stopSharing = share(address, () => this.connect(timeout));
    try {
      if (!existsSync(folder)) await create(folder);
      return { engine: await openEngine(folder), unlock };
    } catch (error) {
      this.stopSharing?.();
      unlock();
      throw error;
    }
  }

  /** Waits for the connection to be free, and returns the function that frees it again. */
  private takeTurn(timeout: number): Promise<() => void> {
    const earlier = this.lastTurn;
    let end!: () => void;
    const ended = new Promise<void>((resolve) => (end = resolve));
    this.lastTurn = earlier.then(() => ended);

    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        end();
        reject(
          new Error(
            `the database was busy for ${timeout} ms. In a transaction, use only the object that it gives.`,
          ),
        );
      }, timeout);
      void earlier.then(() => {
        clearTimeout(timer);
        resolve(end);
      });
    });
  }

  close(): Promise<void> {
    const { running, lastTurn } = this;
    this.stopSharing?.();
    this.running = undefined;
    const closed = (async (): Promise<void> => {
      const started = await running?.catch(() => undefined);
      await lastTurn;
      await started?.engine.close().finally(started.unlock);
    })();
    this.closing = closed.catch(() => undefined);
    return closed;
  }
}

/**
 * Creates the database in a temporary folder and then renames it. Creation takes seconds, and an interruption
 * must not leave half a database.
 */
async function create(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  await (await openEngine(draft)).close();
  renameSync(draft, folder);
}

function openEngine(folder: string): Promise<PGlite> {
  const pglite = loadPackage('@electric-sql/pglite') as { PGlite: typeof PGlite };
  return pglite.PGlite.create(folder);
}
