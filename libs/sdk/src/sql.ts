/**
 * A PostgreSQL database, as the `samovar#SqlPlugin` plugin gives it. A statement is always a tagged
 * template, and each `${value}` is sent apart from the text, so no value can change the statement:
 *
 * ```ts
 * const people = await sql.all<Person>`SELECT * FROM people WHERE city = ${city}`;
 * ```
 */
export interface Sql extends SqlStatements {
  /** Commits if `work` resolves, and rolls back if it rejects. Within it, use only the object that it is given. */
  transaction<T>(work: (sql: SqlStatements) => Promise<T>): Promise<T>;
}

/** A statement that fails rejects with PostgreSQL's own error, whose `code` is the SQLSTATE. */
export interface SqlStatements {
  all<Row = Record<string, unknown>>(statement: TemplateStringsArray, ...values: unknown[]): Promise<Row[]>;

  /** Null if there is no row. */
  first<Row = Record<string, unknown>>(
    statement: TemplateStringsArray,
    ...values: unknown[]
  ): Promise<Row | null>;

  /** Gives the number of rows inserted, changed or deleted. */
  run(statement: TemplateStringsArray, ...values: unknown[]): Promise<number>;
}
