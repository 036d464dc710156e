import { createRequire } from 'node:module';

export interface Result {
  readonly rows: unknown[];
  readonly affected: number;
}

/** A database connection, which one caller holds until it calls `release`. */
export interface Connection {
  /** Runs one statement, in which `$1`, `$2`... stand for `values`. */
  query(text: string, values: readonly unknown[]): Promise<Result>;
  /** @param broken its state is unknown, so nobody else should get it */
  release(broken?: boolean): void;
}

export interface Driver {
  connect(): Promise<Connection>;
  close(): Promise<void>;
}

const INT8 = 20;
const DATE = 1082;

/** The types that the two drivers would read differently, by PostgreSQL's number for each. */
export const PARSERS: Readonly<Record<number, (text: string) => unknown>> = {
  [INT8]: BigInt,
  // A date becomes local midnight, not UTC midnight, so that a page shows the day that was stored.
  [DATE]: (text) => new Date(`${text}T00:00:00`),
};

/** Both drivers' packages are large, and a site needs one at most, so each is loaded on first use. */
export const loadPackage = createRequire(__filename);
