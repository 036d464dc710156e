import type { SqlStatements } from '@samovar/sdk';
import type { Connection } from './drivers/driver';
import { Statements } from './statements';
import type { Codec, Result } from './values/codec';

/** Runs `work` as one transaction on `connection`, and then releases that. */
export async function runTransaction<T>(
  connection: Connection,
  codec: Codec,
  work: (sql: SqlStatements) => Promise<T>,
): Promise<T> {
  const transaction = new Transaction(connection, codec);
  let clean = true;
  try {
    await connection.query('BEGIN', []);
    const result = await work(transaction).finally(() => (transaction.ended = true));
    // If `work` swallowed a failure, COMMIT would roll back and report success. This fails instead.
    await connection.query('SELECT 1', []);
    await connection.query('COMMIT', []);
    return result;
  } catch (error) {
    await connection.query('ROLLBACK', []).catch(() => (clean = false));
    throw error;
  } finally {
    connection.release(!clean);
  }
}

class Transaction extends Statements {
  ended = false;

  constructor(
    private readonly connection: Connection,
    private readonly codec: Codec,
  ) {
    super();
  }

  protected query(text: string, values: readonly unknown[]): Promise<Result> {
    // By now the connection may be serving someone else.
    if (this.ended) throw new Error('this transaction has ended: await each statement within it');
    return this.codec.query(this.connection, text, values);
  }
}
