import type { SqlStatements } from '@samovar/sdk';
import type { Result } from './values/codec';

/** Implements `all`, `first` and `run` on top of a subclass's `query`. */
export abstract class Statements implements SqlStatements {
  async all<Row>(statement: TemplateStringsArray, ...values: unknown[]): Promise<Row[]> {
    return (await this.send(statement, values)).rows as Row[];
  }

  async first<Row>(statement: TemplateStringsArray, ...values: unknown[]): Promise<Row | null> {
    return ((await this.send(statement, values)).rows[0] as Row | undefined) ?? null;
  }

  async run(statement: TemplateStringsArray, ...values: unknown[]): Promise<number> {
    return (await this.send(statement, values)).affected;
  }

  protected abstract query(text: string, values: readonly unknown[]): Promise<Result>;

  private send(statement: TemplateStringsArray, values: readonly unknown[]): Promise<Result> {
    // Only a tagged template produces a frozen array with `raw`, so data parsed from a request cannot pass as
    // a statement.
    if (!Array.isArray(statement) || !Object.isFrozen(statement) || !Array.isArray(statement.raw)) {
      throw new TypeError('SQL must be a tagged template, with no parentheses: sql.all`SELECT ... ${value}`');
    }
    // The raw text is used, so that a backslash means to PostgreSQL what it would in any other client.
    const text = statement.raw.reduce((sql, part, index) => `${sql}$${index}${part}`);
    return this.query(
      text,
      values.map((value) => value ?? null),
    );
  }
}
