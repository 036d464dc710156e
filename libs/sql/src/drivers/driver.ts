import { createRequire } from 'node:module';

/** A statement's result, with each value in PostgreSQL's text. */
export interface TextResult {
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
  readonly rows: readonly (readonly (string | null)[])[];
  readonly command?: string;
  readonly rowCount?: number | null;
}

/** A connection serves one user at a time. */
export interface Connection {
  /** Gives the type that PostgreSQL infers for each of a statement's parameters, without running it. */
  describe(text: string): Promise<number[]>;
  /** Runs one statement, in which `$1`, `$2`... stand for `values`. */
  query(text: string, values: readonly (string | null)[]): Promise<TextResult>;
  /** @param broken its state is unknown, so nobody else should get it */
  release(broken?: boolean): void;
}

export interface Driver {
  connect(): Promise<Connection>;
  close(): Promise<void>;
}

/** The drivers' packages are large, and many sites need neither, so each is loaded on first use. */
export const loadPackage = createRequire(__filename);
