import type { Log } from '@samovar/sdk';
import type * as Pg from 'pg';
import { type Connection, type Driver, PARSERS, loadPackage } from './driver';

const INT8_ARRAY: number = 1016;

export interface ServerOptions {
  readonly url: string;
  readonly connections: number;
  readonly timeout: number;
  readonly log: Log;
}

/** A pool of connections to a PostgreSQL server. They are made as needed, so it outlives an outage. */
export class ServerDriver implements Driver {
  private readonly pool: Pg.Pool;

  constructor({ url, connections, timeout, log }: ServerOptions) {
    const pg = loadPackage('pg') as typeof Pg;
    this.pool = new pg.Pool({
      connectionString: url,
      max: connections,
      connectionTimeoutMillis: timeout,
      statement_timeout: timeout,
      // The client has a limit of its own, for a server that hangs and cannot enforce `statement_timeout`.
      query_timeout: 2 * timeout,
      types: parsers(pg),
    });
    // With no listener, a lost connection would end the process. A statement under way fails by itself.
    this.pool.on('connect', (client) => client.on('error', () => undefined));
    this.pool.on('error', (error) => log.warn(`an idle database connection was lost: ${error.message}`));
  }

  async connect(): Promise<Connection> {
    const client = await this.pool.connect();
    let inDoubt = false;
    return {
      async query(text, values) {
        // The extended protocol takes one statement only, with or without values.
        const statement = { text, values: [...values], queryMode: 'extended' } as Pg.QueryConfig;
        try {
          const { rows, rowCount, command } = await client.query(statement);
          return { rows, affected: command === 'SELECT' ? 0 : (rowCount ?? 0) };
        } catch (error) {
          inDoubt ||= (error as { severity?: string }).severity !== 'ERROR';
          throw error;
        }
      },
      release: (broken) => client.release(broken || inDoubt),
    };
  }

  close(): Promise<void> {
    return this.pool.end();
  }
}

function parsers({ TypeOverrides, types }: typeof Pg): Pg.TypeOverrides {
  const overrides = new TypeOverrides();
  for (const [type, parse] of Object.entries(PARSERS)) overrides.setTypeParser(Number(type), parse);
  const parseArray = types.getTypeParser(INT8_ARRAY) as (text: string) => unknown;
  overrides.setTypeParser(INT8_ARRAY, (text) => toBigInts(parseArray(text)));
  return overrides;
}

function toBigInts(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toBigInts);
  return typeof value === 'string' ? BigInt(value) : value;
}
