import type { Plugin, PluginConfig, Sql, SqlStatements } from '@samovar/sdk';
import path from 'node:path';
import type { Connection, Driver } from './drivers/driver';
import { EmbeddedDriver } from './drivers/embedded';
import { ServerDriver } from './drivers/server';
import { Statements } from './statements';
import { runTransaction } from './transaction';
import { Codec, type Result } from './values/codec';

/** The PostgreSQL server at `init.url`, or with no URL an embedded one in the data folder. */
export class SqlPlugin extends Statements implements Plugin, Sql {
  /** Undefined when the plugin is not running. */
  private createDriver?: () => Driver;
  private driver?: Driver;
  private readonly codec = new Codec();

  /** Loads no driver and makes no connection: the first statement does. */
  init(config: PluginConfig): void {
    const properties = config.getProperties();
    const url = properties.getString('url', '').trim();
    const timeout = properties.getInt('timeout', 10_000);
    const connections = properties.getInt('connections', 10);
    if (timeout < 1 || connections < 1)
      throw new Error('init.timeout and init.connections must be at least 1');
    if (url && !/^postgres(ql)?:\/\//.test(url)) {
      throw new Error('init.url must have the form postgres://user:password@host:5432/database');
    }

    const log = config.getLog();
    const folder = path.resolve(config.getDataFolder(), 'sql', encodeURIComponent(config.getName()));
    this.createDriver = () =>
      url ? new ServerDriver({ url, connections, timeout, log }) : new EmbeddedDriver(folder, timeout);
  }

  async destroy(): Promise<void> {
    const { driver } = this;
    this.createDriver = this.driver = undefined;
    await driver?.close();
  }

  async transaction<T>(work: (sql: SqlStatements) => Promise<T>): Promise<T> {
    return runTransaction(await this.connect(), this.codec, work);
  }

  protected async query(text: string, values: readonly unknown[]): Promise<Result> {
    const connection = await this.connect();
    try {
      return await this.codec.query(connection, text, values);
    } finally {
      connection.release();
    }
  }

  private async connect(): Promise<Connection> {
    if (!this.createDriver) throw new Error('the SQL plugin is not running');
    return (this.driver ??= this.createDriver()).connect();
  }
}
