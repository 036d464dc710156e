import type { Connection } from '../drivers/driver';
import { decoderOf } from './decode';
import { dependsOnType, encode } from './encode';
import { TypeCatalogue } from './type-catalogue';

export interface Result {
  readonly rows: unknown[];
  readonly affected: number;
}

/** Converts values to and from PostgreSQL's text. Drivers carry only that text, so they cannot differ. */
export class Codec {
  private readonly types = new TypeCatalogue();

  async query(connection: Connection, text: string, values: readonly unknown[]): Promise<Result> {
    // Asking for the parameters' types costs a round trip, which most statements can do without.
    const oids = values.some(dependsOnType) ? await connection.describe(text) : [];
    const parameterTypes = await this.types.resolve(connection, oids);
    const parameters = values.map((value, index) => encode(value, parameterTypes[index]));
    const { fields, rows, command, rowCount } = await connection.query(text, parameters);

    const columnOids = fields.map(({ dataTypeID }) => dataTypeID);
    const decoders = (await this.types.resolve(connection, columnOids)).map(decoderOf);
    const objectOf = (row: readonly (string | null)[]): object =>
      Object.fromEntries(
        row.map((cell, at) => [fields[at]!.name, cell === null ? null : decoders[at]!(cell)]),
      );
    return { rows: rows.map(objectOf), affected: command === 'SELECT' ? 0 : (rowCount ?? 0) };
  }
}
