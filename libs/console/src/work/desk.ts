import type { OperatorSession } from '@samovar/publishing';
import type { Drafts } from '../views/frame';
import type { Job } from './job';

/** One for each of a few tabs. */
const KEPT_JOBS = 8;

/** A session's unfinished work. */
export class Desk implements Drafts {
  selection: ReadonlySet<string> | null = null;
  message = '';
  snippet: string | null = null;
  private jobs: Job[] = [];

  add(job: Job): void {
    this.jobs = [...this.jobs, job].slice(-KEPT_JOBS);
  }

  job(id: string | null): Job | undefined {
    return this.jobs.find((job) => job.id === id);
  }
}

const desks = new WeakMap<OperatorSession, Desk>();

/** Without a session, an empty one. */
export function deskOf(session: OperatorSession | undefined): Desk {
  if (!session) return new Desk();
  if (!desks.has(session)) desks.set(session, new Desk());
  return desks.get(session)!;
}
