import type { Progress } from '@samovar/publishing';
import { randomUUID } from 'node:crypto';
import type { Ending, JobView } from '../views/jobs';

/** Work that an operator has started. It goes on whether or not they stay to watch. */
export class Job implements JobView {
  readonly id = randomUUID();
  readonly ended: Promise<unknown>;
  progress: Progress = { stage: 'waiting', done: 0, total: 0 };
  ending: Ending | null = null;

  /** @param work must not reject */
  constructor(
    readonly title: string,
    work: (onProgress: (progress: Progress) => void) => Promise<Ending>,
  ) {
    this.ended = work((progress) => (this.progress = progress)).then((ending) => (this.ending = ending));
  }

  get isRunning(): boolean {
    return this.ending === null;
  }
}
