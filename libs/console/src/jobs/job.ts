import type { Progress } from '@samovar/publishing';
import { randomUUID } from 'node:crypto';
import type { JobResult, JobView } from '../views/jobs';

/** Work that an operator has started. It goes on whether or not they stay to watch. */
export class Job implements JobView {
  readonly id = randomUUID();
  readonly ended: Promise<unknown>;
  progress: Progress = { stage: 'waiting', done: 0, total: 0 };
  result: JobResult | null = null;

  /** @param work must not reject */
  constructor(
    readonly title: string,
    work: (onProgress: (progress: Progress) => void) => Promise<JobResult>,
  ) {
    this.ended = work((progress) => (this.progress = progress)).then((result) => (this.result = result));
  }

  get isRunning(): boolean {
    return this.result === null;
  }
}
