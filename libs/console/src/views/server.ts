import type { Pair, Setting } from './lists';

export interface Configuration {
  /** Those that were given come before the defaults. */
  readonly settings: readonly Setting[];
  readonly warnings: readonly string[];
}

export declare class ServerFunctions {
  getConfiguration(query: string | null): Promise<Configuration>;
  getProcessFacts(): Pair[];
}
