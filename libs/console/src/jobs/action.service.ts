import { Inject, Injectable } from '@nestjs/common';
import { SamovarError, messageOf } from '@samovar/common';
import { type Caller, type ChangeRequest, OperationError, type Services } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ConsoleOptions, OPTIONS } from '../options';
import { type Reply, redirect } from '../replies';
import type { FormRequest } from '../request';
import { pageUrl } from '../urls';
import type { JobResult } from '../views/jobs';
import { Job } from './job';
import { resultOfChange, resultOfCompile, resultOfFailure } from './results';
import { runSnippet } from './scratch';
import { type SessionState, sessionStateOf } from './session-state';

/** A job that ends within this time shows its result at once, without a flash of the progress bar. */
const BRIEF_MILLIS = 400;
const AUDITED_CHARACTERS = 200;

type Work = (form: URLSearchParams, caller: Caller, state: SessionState) => Promise<JobResult>;

/** Runs a publisher's actions. Each starts a job, and redirects to the page that shows its progress and result. */
@Injectable()
export class ActionService {
  private readonly services: Services;
  private readonly log: Log;

  constructor(@Inject(OPTIONS) options: ConsoleOptions) {
    this.services = options.services;
    this.log = options.log;
  }

  compile(request: FormRequest): Promise<Reply> {
    return this.start(request, 'Compiling', 'compile', async (form, caller, state) => {
      const isPartial = form.get('scope') === 'selected';
      const paths = isPartial ? form.getAll('path') : [];
      state.selection = isPartial ? new Set(paths) : null;
      if (isPartial && paths.length === 0) throw new OperationError('invalid', 'no change is selected');
      return resultOfCompile(await this.services.compiles.compile({ paths }, caller));
    });
  }

  publish(request: FormRequest): Promise<Reply> {
    return this.start(request, 'Publishing', 'compile', async (form, caller, state) => {
      const release = form.get('release') ?? undefined;
      const canary = form.get('audience') === 'canary' ? Number(form.get('percent')) : undefined;
      state.message = form.get('message') ?? '';
      const outcome = await this.services.publisher.publish({ ...changeOf(form), release, canary }, caller);
      if (outcome.result === 'done') Object.assign(state, { selection: null, message: '' });
      return resultOfChange(outcome);
    });
  }

  promote(request: FormRequest): Promise<Reply> {
    return this.start(request, 'Promoting the canary', 'releases', async (form, caller) =>
      resultOfChange(await this.services.publisher.promote(changeOf(form), caller)),
    );
  }

  rollBack(request: FormRequest): Promise<Reply> {
    return this.start(request, 'Rolling back', 'releases', async (form, caller) => {
      const rollback = { ...changeOf(form), release: form.get('release') ?? undefined };
      return resultOfChange(await this.services.publisher.rollback(rollback, caller));
    });
  }

  runSnippet(request: FormRequest): Promise<Reply> {
    return this.start(request, 'Running the snippet', 'console', async (form, { operator }, state) => {
      const snippet = (state.snippet = form.get('snippet') ?? '');
      const scratch = await runSnippet(snippet, this.services.preview);
      const outcome = scratch.status === null || scratch.fault ? 'failed' : 'done';
      const detail = snippet.replace(/\s+/g, ' ').slice(0, AUDITED_CHARACTERS);
      await this.services.audit.record({ operator, action: 'run', outcome, detail });
      return { scratch };
    });
  }

  private async start(request: FormRequest, title: string, resultPage: string, work: Work): Promise<Reply> {
    const { form, session } = request;
    const state = sessionStateOf(session);
    const job = new Job(title, (onProgress) =>
      work(form, { operator: session.operator.name, onProgress }, state).catch((error: unknown) => {
        if (!(error instanceof SamovarError))
          this.log.error(`the console failed: ${messageOf(error)}`, { err: error });
        return resultOfFailure(error, request);
      }),
    );
    state.add(job);
    await Promise.race([job.ended, sleep(BRIEF_MILLIS)]);
    return redirect(pageUrl(resultPage, { job: job.id }));
  }
}

/** Includes the sequence number that the page showed, so that a stale page cannot undo a later change. */
function changeOf(form: URLSearchParams): ChangeRequest {
  const sequence = form.get('sequence');
  return {
    message: form.get('message') ?? '',
    seen: sequence === null ? undefined : Number(sequence),
    force: form.has('force'),
  };
}
