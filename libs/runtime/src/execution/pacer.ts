/** A render is slow once it has computed for this long without a wait. */
export const SLOW_RUN_MILLIS = 20;
/** A render is slow too once its runs between waits add up to this. */
export const SLOW_TOTAL_MILLIS = 100;

export const SLICE_MILLIS = 3;

/** A render overruns when it computes for this long after its slice is up. */
export const OVERRUN_MILLIS = 6;

/** Decides when a render that runs in time slices may go on. */
export interface Pacer {
  /** Resolves when the next slice may begin, with how much of the pause `limits.wallTime` should not count. */
  pause(): Promise<number>;
  /** Called repeatedly while the render overruns, as in a long regular expression. It may halt the render. */
  onOverrun(): void;
  /** Called when the render is halted. A pause should then end at once. */
  onStop(): void;
}
