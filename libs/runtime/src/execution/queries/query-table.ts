import { CallKeys, copyOfAnswer } from './answers';

type Callables = Record<string, (...args: unknown[]) => unknown>;

/** One call of a query, which every equal call shares. */
export class Query {
  state: 'new' | 'running' | 'answered' | 'failed' = 'new';
  /** The answer, or what was thrown. */
  outcome: unknown;
  private isTaken = false;

  constructor(
    private readonly owner: object,
    private readonly member: string,
    readonly args: readonly unknown[],
  ) {}

  get isSettled(): boolean {
    return this.state === 'answered' || this.state === 'failed';
  }

  runNow(): void {
    try {
      this.settle('answered', this.call());
    } catch (thrown) {
      this.settle('failed', thrown);
    }
  }

  /** Never rejects: a failure is kept for the render, which may end before it asks. */
  async run(): Promise<void> {
    this.state = 'running';
    try {
      this.settle('answered', await this.call());
    } catch (thrown) {
      this.settle('failed', thrown);
    }
  }

  /** Gives the render its answer, or throws the failure. */
  take(): unknown {
    if (this.state === 'failed') throw this.outcome;
    if (this.isTaken) return copyOfAnswer(this.outcome);
    this.isTaken = true;
    return this.outcome;
  }

  private call(): unknown {
    return (this.owner as Callables)[this.member]!(...this.args);
  }

  private settle(state: Query['state'], outcome: unknown): void {
    this.state = state;
    this.outcome = outcome;
  }
}

/** The queries of one render, started or finished, whose answers can be used again. */
export class QueryTable {
  private readonly queries = new Map<string, Query>();
  /** The queries that have not been examined by `clearObjects` yet. */
  private readonly recent: [key: string, query: Query][] = [];
  private readonly keys = new CallKeys();

  find(owner: object, member: string, args: readonly unknown[]): Query {
    const key = this.keys.of(owner, member, args);
    const known = this.queries.get(key);
    if (known) return known;
    const query = new Query(owner, member, args);
    this.queries.set(key, query);
    this.recent.push([key, query]);
    return query;
  }

  clear(): void {
    if (this.queries.size === 0) return;
    this.queries.clear();
    this.recent.length = 0;
  }

  /** Keeps only the queries that took and gave nothing but strings, numbers and the like. */
  clearObjects(): void {
    const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
    for (const [key, { state, outcome, args }] of this.recent.splice(0)) {
      if (state !== 'answered' || isObject(outcome) || args.some(isObject)) this.queries.delete(key);
    }
  }
}
