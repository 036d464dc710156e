/** One page's worth of a long list. */
export interface Listing<T> {
  readonly items: readonly T[];
  readonly paging: Paging;
}

export interface Paging {
  readonly total: number;
  /** The first is number 1. */
  readonly part: number;
  readonly parts: number;
}

export interface Pair {
  readonly name: string;
  readonly value: string;
}

export interface Setting {
  readonly key: string;
  /** The value, with secrets masked. */
  readonly value: string;
  readonly source: string;
}
