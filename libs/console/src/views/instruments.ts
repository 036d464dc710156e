import type { int } from '@samovar/sdk';
import type { Listing } from './lists';

export interface Counts {
  readonly requests: number;
  readonly errors: number;
  readonly totalMillis: number;
  readonly totalBytes: number;
}

export interface Statistics extends Counts {
  /** The template's. In Tea, `template` is a keyword. */
  readonly name: string;
  readonly maxMillis: number;
  readonly meanMillis: number;
  readonly meanBytes: number;
}

export interface Bar {
  /** In intervals from the chart's left edge. */
  readonly x: number;
  /** As percentages of the chart's height. */
  readonly height: number;
  readonly failedHeight: number;
  readonly label: string;
}

export interface Chart {
  readonly title: string;
  /** What a bar of the full height stands for; empty if there are no bars. */
  readonly peak: string;
  /** In intervals. */
  readonly width: number;
  readonly span: string;
  readonly bars: readonly Bar[];
}

export interface Rank {
  readonly name: string;
  readonly value: string;
  /** As a percentage of the first one's. */
  readonly share: number;
}

export interface Ranking {
  readonly title: string;
  /** The `sort` that gives the whole of it. */
  readonly order: string;
  readonly ranks: readonly Rank[];
}

export interface Track {
  readonly name: string;
  readonly total: Counts;
  readonly chart: Chart;
}

export interface ShownEvent {
  readonly time: number;
  readonly level: string;
  readonly source: string;
  readonly message: string;
  readonly stack: string | null;
}

/** What the whole fleet has done since this server started. */
export declare class InstrumentFunctions {
  getRankings(): Promise<Ranking[]>;
  findStatistics(query: string | null, order: string, part: int | null): Promise<Listing<Statistics>>;
  getStatistics(template: string): Promise<Statistics | undefined>;
  /** @param template null for all together */
  getCharts(template: string | null): Promise<Chart[]>;
  /** The busiest of late. */
  getTracks(query: string | null): Promise<Track[]>;
  /** @param level the least that is of interest */
  findLogs(query: string | null, level: string | null, part: int | null): Promise<Listing<ShownEvent>>;
}
