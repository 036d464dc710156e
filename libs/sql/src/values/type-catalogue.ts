import type { Connection } from '../drivers/driver';

export interface SqlType {
  /** PostgreSQL's number for the type. A domain has that of the type beneath it. */
  readonly oid: number;
  /** The type of the elements, if it is an array. */
  readonly element?: SqlType;
}

// `box[]` parts its elements with semicolons, and so is left as text.
const LOOK_UP = `SELECT typbasetype, CASE WHEN typinput = 'array_in'::regproc AND typdelim = ',' THEN typelem ELSE 0 END
  FROM pg_catalog.pg_type WHERE oid = $1`;

/** The types of one database. Enums and their arrays get their numbers when they are created, so it asks. */
export class TypeCatalogue {
  private readonly known = new Map<number, SqlType>();

  async resolve(connection: Connection, oids: readonly number[]): Promise<SqlType[]> {
    const types: SqlType[] = [];
    for (const oid of oids) types.push(this.known.get(oid) ?? (await this.lookUp(connection, oid)));
    return types;
  }

  private async lookUp(connection: Connection, oid: number): Promise<SqlType> {
    const { rows } = await connection.query(LOOK_UP, [String(oid)]);
    const [base = 0, element = 0] = (rows[0] ?? []).map(Number);
    const [related] = await this.resolve(connection, [base, element].filter(Boolean));
    const type = base ? related! : { oid, element: related };
    this.known.set(oid, type);
    return type;
  }
}
