import type { int } from '@samovar/sdk';
import type { Listing } from './lists';

export interface Counts {
  readonly requests: number;
  readonly errors: number;
  readonly totalMillis: number;
  readonly totalBytes: number;
}

export interface Statistics extends Counts {
  /** The template's name. The property cannot be called `template`, which is a Tea keyword. */
  readonly name: string;
  readonly maxMillis: number;
  readonly meanMillis: number;
  readonly meanBytes: number;
}

export interface Bar {
  /** The bar's position, in intervals from the chart's left edge. */
  readonly x: number;
  /** Both heights are percentages of the chart's height. */
  readonly height: number;
  /** The lower part that is drawn in another colour: the failed requests, or the median. */
  readonly innerHeight: number;
  readonly label: string;
}

/** A change to what the fleet serves. */
export interface Mark {
  readonly x: number;
  readonly label: string;
}

export interface Chart {
  /** `requests`, `percentiles`, `time` or `size`. */
  readonly kind: string;
  readonly title: string;
  /** What a bar of the full height stands for; empty if there are no bars. */
  readonly peak: string;
  /** The chart's width, in intervals. */
  readonly width: number;
  readonly span: string;
  readonly bars: readonly Bar[];
  readonly marks: readonly Mark[];
}

export interface Rank {
  readonly name: string;
  readonly value: string;
  /** The value as a percentage of the top rank's. */
  readonly share: number;
}

export interface Ranking {
  readonly title: string;
  /** The `sort` parameter that shows the full ranking. */
  readonly order: string;
  readonly ranks: readonly Rank[];
}

export interface TimelineRow {
  readonly name: string;
  readonly total: Counts;
  readonly chart: Chart;
}

export interface ShownEvent {
  readonly time: number;
  readonly level: string;
  readonly firstTime: number;
  readonly count: number;
  readonly sources: readonly string[];
  readonly message: string;
  readonly stack: string | null;
  readonly release: string | null;
  /** The latest few of its requests, newest first, or of those that match the search. */
  readonly requests: readonly { readonly id: string; readonly path: string; readonly source: string }[];
}

/** What the whole fleet has done since this server started. */
export declare class InstrumentationFunctions {
  getRankings(): Promise<Ranking[]>;
  findStatistics(query: string | null, order: string, part: int | null): Promise<Listing<Statistics>>;
  getStatistics(template: string): Promise<Statistics | undefined>;
  /** @param template null for the total of all templates */
  getCharts(template: string | null): Promise<Chart[]>;
  /** Lists the templates with the most recent requests, each with its chart. */
  getTimeline(query: string | null): Promise<TimelineRow[]>;
  /** @param level the lowest level to include */
  findLogs(query: string | null, level: string | null, part: int | null): Promise<Listing<ShownEvent>>;
}
