import type { Pair, Setting } from './lists';

export interface Configuration {
  /** The settings, with those that were set explicitly before the defaults. */
  readonly settings: readonly Setting[];
  readonly warnings: readonly string[];
}

export declare class ServerFunctions {
  getConfiguration(query: string | null): Promise<Configuration>;
  getProcessFacts(): Pair[];
}
