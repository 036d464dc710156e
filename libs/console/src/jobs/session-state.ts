import type { OperatorSession } from '@samovar/publishing';
import type { Drafts } from '../views/layout';
import type { Job } from './job';

/** A session keeps several jobs, because the operator may have several tabs open. */
const KEPT_JOBS = 8;

/** Holds a session's drafts and recent jobs. */
export class SessionState implements Drafts {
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

const states = new WeakMap<OperatorSession, SessionState>();

/** Returns a session's state. A caller with a bearer token has no session, and gets an empty state. */
export function sessionStateOf(session: OperatorSession | undefined): SessionState {
  if (!session) return new SessionState();
  if (!states.has(session)) states.set(session, new SessionState());
  return states.get(session)!;
}
