import { SamovarError, messageOf } from '@samovar/common';
import {
  type Caller,
  type ChangeRequest,
  OperationError,
  type OperatorSession,
  type Services,
} from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { setTimeout as sleep } from 'node:timers/promises';
import { CONSOLE_PATH, pageUrl } from '../addresses';
import type { Ending } from '../views/jobs';
import { type Desk, deskOf } from './desk';
import { endingOfChange, endingOfCompile } from './endings';
import { Job } from './job';
import { runSnippet } from './scratch';

/** Work that ends within this shows its result at once, with no flash of a progress bar. */
const BRIEF_MILLIS = 400;
const AUDITED_CHARACTERS = 200;

interface Order {
  readonly form: URLSearchParams;
  readonly desk: Desk;
  readonly caller: Caller;
}

interface Kind {
  readonly title: string;
  /** Where its result is shown. */
  readonly page: string;
  run(order: Order): Promise<Ending>;
}

/** Starts a job, and gives the URL at which to watch it. */
export type Action = (form: URLSearchParams, session: OperatorSession) => Promise<string>;

/** What a publisher can do, each by a POST to `/system/console/NAME`. */
export class Actions {
  private readonly kinds = new Map<string, Kind>([
    ['compile', { title: 'Compiling', page: 'compile', run: (order) => this.compile(order) }],
    ['publish', { title: 'Publishing', page: 'compile', run: (order) => this.publish(order) }],
    ['promote', { title: 'Promoting the canary', page: 'releases', run: (order) => this.promote(order) }],
    ['rollback', { title: 'Rolling back', page: 'releases', run: (order) => this.rollBack(order) }],
    ['run', { title: 'Running the snippet', page: 'console', run: (order) => this.run(order) }],
  ]);

  constructor(
    private readonly services: Services,
    private readonly log: Log,
  ) {}

  at(path: string): Action | undefined {
    const kind = path.startsWith(`${CONSOLE_PATH}/`) && this.kinds.get(path.slice(CONSOLE_PATH.length + 1));
    return kind ? (form, session) => this.start(kind, form, session) : undefined;
  }

  private async start(
    { title, page, run }: Kind,
    form: URLSearchParams,
    session: OperatorSession,
  ): Promise<string> {
    const desk = deskOf(session);
    const job = new Job(title, (onProgress) =>
      run({ form, desk, caller: { operator: session.operator.name, onProgress } }).catch((error: unknown) => {
        if (!(error instanceof SamovarError))
          this.log.error(`the console failed: ${messageOf(error)}`, { err: error });
        return { problem: messageOf(error) };
      }),
    );
    desk.add(job);
    await Promise.race([job.ended, sleep(BRIEF_MILLIS)]);
    return pageUrl(page, { job: job.id });
  }

  private async compile({ form, desk, caller }: Order): Promise<Ending> {
    const isPartial = form.get('scope') === 'selected';
    const paths = isPartial ? form.getAll('path') : [];
    desk.selection = isPartial ? new Set(paths) : null;
    if (isPartial && paths.length === 0) throw new OperationError('invalid', 'no change is selected');
    return endingOfCompile(await this.services.compiles.compile({ paths }, caller));
  }

  private async publish({ form, desk, caller }: Order): Promise<Ending> {
    const release = form.get('release') ?? undefined;
    const canary = form.get('audience') === 'canary' ? Number(form.get('percent')) : undefined;
    desk.message = form.get('message') ?? '';
    const outcome = await this.services.publisher.publish({ ...changeOf(form), release, canary }, caller);
    if (outcome.result === 'done') Object.assign(desk, { selection: null, message: '' });
    return endingOfChange(outcome);
  }

  private async promote({ form, caller }: Order): Promise<Ending> {
    return endingOfChange(await this.services.publisher.promote(changeOf(form), caller));
  }

  private async rollBack({ form, caller }: Order): Promise<Ending> {
    const request = { release: form.get('release') ?? undefined, message: form.get('message') ?? '' };
    return endingOfChange(await this.services.publisher.rollback(request, caller));
  }

  private async run({ form, desk, caller: { operator } }: Order): Promise<Ending> {
    const snippet = (desk.snippet = form.get('snippet') ?? '');
    const scratch = await runSnippet(snippet, this.services.preview);
    const outcome = scratch.status === null || scratch.fault ? 'failed' : 'done';
    const detail = snippet.replace(/\s+/g, ' ').slice(0, AUDITED_CHARACTERS);
    await this.services.audit.record({ operator, action: 'run', outcome, detail });
    return { scratch };
  }
}

/** A page that has been left open must not undo what someone else has published since. */
function changeOf(form: URLSearchParams): ChangeRequest {
  const sequence = form.get('sequence');
  return { message: form.get('message') ?? '', seen: sequence === null ? undefined : Number(sequence) };
}
