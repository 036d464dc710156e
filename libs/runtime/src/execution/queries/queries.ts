import type { Render } from '../render';
import { type Position, LookAhead } from './look-ahead';
import type { StepPath } from './plan';
import { type Query, QueryTable } from './query-table';

/** Application code does not count its own work, so each call is charged as compiled code charges one. */
const TICKS_PER_QUERY = 16;

/** One running template or block. Compiled code tells it of each step at which the render may wait. */
export class QueryFrame implements Position {
  path: StepPath = [];

  constructor(
    private readonly queries: Queries,
    readonly caller: QueryFrame | null,
    readonly template?: Position['template'],
  ) {}

  at(path: StepPath): void {
    this.path = path;
    this.queries.frame = this;
  }

  /** Ends a run of a block. A function may run it again without passing `at`. */
  leave(): void {
    this.queries.frame = this.caller;
  }
}

/**
 * Runs the queries of one render. The render stays in order and asks for each when it gets there. While it
 * waits for one, the look-ahead starts those that are certain to follow, so that it finds them in the table.
 */
export class Queries {
  /** The innermost frame. */
  frame: QueryFrame | null = null;
  private readonly table = new QueryTable();
  private lookAhead: LookAhead | null = null;
  private inFlight = 0;
  /** Null unless the render is waiting for a query, so nothing starts once the page has ended. */
  private waiting: { readonly query: Query; readonly resume: () => void } | null = null;
  private isAdvanceDue = false;

  constructor(private readonly render: Render) {}

  // Compiled code calls the public methods.

  enterTemplate(name: string, variables: () => Record<string, unknown>): QueryFrame {
    return new QueryFrame(this, this.frame, { name, variables });
  }

  enterBlock(): QueryFrame {
    return new QueryFrame(this, this.frame);
  }

  /** Calls a synchronous query. */
  answer(owner: object, member: string, args: readonly unknown[]): unknown {
    const query = this.find(owner, member, args);
    if (query.state === 'new') query.runNow();
    return query.take();
  }

  /** Calls an asynchronous query. */
  async ask(owner: object, member: string, args: readonly unknown[]): Promise<unknown> {
    const query = this.find(owner, member, args);
    if (query.isSettled) return query.take();
    try {
      const settled = new Promise<void>((resume) => (this.waiting = { query, resume }));
      if (query.state === 'new' && this.hasRoom()) this.start(query);
      // The wait begins first, so that looking ahead does not count towards the page's processor time.
      const wait = this.render.budget.wait(settled, member, owner);
      this.advance();
      await wait;
    } finally {
      this.waiting = null;
    }
    return query.take();
  }

  /** Ends the reuse of answers, before a function that may change anything. */
  forget(): void {
    this.table.clear();
  }

  /** Ends the reuse of the answers that a built-in such as `sort` is about to be able to change. */
  forgetObjects(): void {
    this.table.clearObjects();
  }

  private find(owner: object, member: string, args: readonly unknown[]): Query {
    this.render.budget.tick(TICKS_PER_QUERY);
    return this.table.find(owner, member, args);
  }

  private hasRoom(): boolean {
    return this.inFlight < this.render.budget.limits.queries;
  }

  private start(query: Query): void {
    this.inFlight++;
    void query.run().then(() => this.onSettled(query));
  }

  private onSettled(query: Query): void {
    this.inFlight--;
    if (this.waiting?.query === query) {
      this.waiting.resume();
      this.waiting = null;
    } else if (this.waiting && !this.isAdvanceDue) {
      // Answers often arrive together, and one look serves them all.
      this.isAdvanceDue = true;
      setImmediate(() => {
        this.isAdvanceDue = false;
        this.advance();
      });
    }
  }

  /** Starts what there is room for, the query that the render needs first. */
  private advance(): void {
    if (!this.waiting || this.render.budget.isHalted) return;
    if (this.waiting.query.state === 'new' && this.hasRoom()) this.start(this.waiting.query);
    if (!this.frame || !this.hasRoom()) return;
    this.lookAhead ??= new LookAhead(this.render, this.table, (query) => {
      this.start(query);
      return this.hasRoom();
    });
    this.lookAhead.from(this.frame);
  }
}
