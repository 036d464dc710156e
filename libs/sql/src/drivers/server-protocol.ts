// These are the two exchanges of PostgreSQL's protocol for which `pg` has the messages but no method.

import type * as Pg from 'pg';
import { loadPackage } from './driver';

/** What `pg` has at run time and leaves out of its declarations. */
interface ClientInternals extends Pick<Pg.Client, 'host' | 'port' | 'ssl'> {
  readonly processID: number;
  readonly secretKey: number;
}

interface ConnectionInternals extends Pg.Connection {
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processID: number, secretKey: number): void;
}

/** Gives the types of a statement's parameters. */
export function describeStatement(client: Pg.PoolClient, text: string): Promise<number[]> {
  return new Promise((resolve, reject) => {
    let oids: number[] = [];
    let connection: Pg.Connection | undefined;
    const onDescription = (message: { dataTypeIDs: number[] }): void => void (oids = message.dataTypeIDs);
    const request = {
      // `pg` wraps this function, to learn when it can stop timing the request.
      callback(error?: Error): void {
        connection?.off('parameterDescription', onDescription);
        if (error) reject(error);
        else resolve(oids);
      },
      submit(given: Pg.Connection): void {
        connection = given.on('parameterDescription', onDescription);
        connection.parse({ name: '', text, types: [] }, false);
        connection.describe({ type: 'S', name: '' }, false);
        connection.sync();
      },
      handleRowDescription: (): void => undefined,
      handleError: (error: Error): void => request.callback(error),
      handleReadyForQuery: (): void => request.callback(),
    };
    client.query(request);
  });
}

/** Asks the server, over a connection of its own, to cancel what `client` is running. It never fails. */
export function cancelStatement(client: Pg.PoolClient, timeout: number): void {
  const { host, port, ssl, processID, secretKey } = client as unknown as ClientInternals;
  const { Connection } = loadPackage('pg') as typeof Pg;
  const connection = new Connection({ ssl }) as ConnectionInternals;
  const send = (): void => connection.cancel(processID, secretKey);
  connection.on('connect', ssl ? () => connection.requestSsl() : send);
  connection.on('sslconnect', send);
  connection.on('error', () => undefined);
  if (host.startsWith('/')) connection.connect(`${host}/.s.PGSQL.${port}`);
  else connection.connect(port, host);
  setTimeout(() => connection.stream.destroy(), timeout).unref();
}
