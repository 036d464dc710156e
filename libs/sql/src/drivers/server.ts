import type { Log } from '@samovar/sdk';
import type * as Pg from 'pg';
import { type Connection, type Driver, type TextResult, loadPackage } from './driver';
import { cancelStatement, describeStatement } from './server-protocol';

const QUERY_CANCELED = '57014';

export interface ServerOptions {
  readonly url: string;
  readonly connections: number;
  readonly timeout: number;
  readonly log: Log;
}

/** A pool of connections to a PostgreSQL server. They are made as needed, so it outlives an outage. */
export class ServerDriver implements Driver {
  private readonly pool: Pg.Pool;

  constructor(private readonly options: ServerOptions) {
    const { url, connections, timeout, log } = options;
    this.pool = new (loadPackage('pg') as typeof Pg).Pool({
      connectionString: url,
      max: connections,
      connectionTimeoutMillis: timeout,
      // This ends the wait for a server that is too far gone to cancel a statement.
      query_timeout: 2 * timeout,
      types: { getTypeParser: () => String },
    });
    // With no listener, a lost connection would end the process. A statement under way fails by itself.
    this.pool.on('connect', (client) => client.on('error', () => undefined));
    this.pool.on('error', (error) => log.warn(`an idle database connection was lost: ${error.message}`));
  }

  async connect(): Promise<Connection> {
    return new ServerConnection(await this.pool.connect(), this.options.timeout);
  }

  close(): Promise<void> {
    return this.pool.end();
  }
}

class ServerConnection implements Connection {
  private isInDoubt = false;

  constructor(
    private readonly client: Pg.PoolClient,
    private readonly timeout: number,
  ) {}

  describe(text: string): Promise<number[]> {
    return this.withinTimeout(describeStatement(this.client, text));
  }

  query(text: string, values: readonly (string | null)[]): Promise<TextResult> {
    // The extended protocol takes one statement only, with or without values.
    const statement = { text, values: [...values], rowMode: 'array', queryMode: 'extended' };
    return this.withinTimeout(this.client.query(statement as Pg.QueryArrayConfig));
  }

  release(broken?: boolean): void {
    this.client.release(broken || this.isInDoubt);
  }

  /**
   * Cancels a statement that takes too long. PostgreSQL's own `statement_timeout` cannot be used: PgBouncer
   * refuses it as a start-up parameter, and in transaction mode a `SET` would stay behind for other clients.
   */
  private async withinTimeout<T>(statement: Promise<T>): Promise<T> {
    let isLate = false;
    const timer = setTimeout(() => {
      // The request may arrive after the statement has ended, and must not cancel somebody else's.
      isLate = this.isInDoubt = true;
      cancelStatement(this.client, this.timeout);
    }, this.timeout);
    try {
      return await statement;
    } catch (thrown) {
      const error = thrown as Pg.DatabaseError;
      this.isInDoubt ||= error.severity !== 'ERROR';
      if (isLate && error.code === QUERY_CANCELED)
        error.message = 'canceling statement due to statement timeout';
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}
