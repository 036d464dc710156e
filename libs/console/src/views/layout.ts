import type { JobView } from './jobs';
import type { Pair } from './lists';

export interface Menu {
  readonly title: string;
  readonly links: readonly { readonly title: string; readonly page: string }[];
}

export interface Echo {
  readonly properties: readonly Pair[];
  readonly parameters: readonly Pair[];
  readonly headers: readonly Pair[];
  readonly cookies: readonly Pair[];
}

/** What the console remembers for one session. */
export interface Drafts {
  /** The paths that were last chosen for compiling; null for all. */
  readonly selection: ReadonlySet<string> | null;
  /** The message of a publish that has not succeeded yet. */
  readonly message: string;
  readonly snippet: string | null;
}

/** What a page knows of the operator and their request. */
export declare class LayoutFunctions {
  getSiteName(): string;
  getMode(): string;
  /** Where the candidate's home page is. */
  getPreviewUrl(): string;
  getOperator(): { readonly name: string; readonly role: string };
  canPublish(): boolean;
  getCsrfToken(): string;
  getApplicationMenus(): Promise<Menu[]>;
  getQuery(name: string): string | null;
  /** Returns this page's URL with one parameter changed. Paging restarts unless that parameter is `part`. */
  urlWith(name: string, value: string): string;
  getDrafts(): Drafts;
  /** Returns the job that the URL's `job` parameter names. */
  getJob(): JobView | undefined;
  getEcho(): Echo;
}
