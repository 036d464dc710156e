import { SamovarError } from '@samovar/common';
import { OperationError } from '../errors';
import type { Guard, Objection } from './guard';

/** A guard has refused a change, which the same request with `force` would make. */
export class GuardError extends OperationError {
  /** The message without its mention of `--force`, for the console, which offers a button instead. */
  readonly explanation: string;

  constructor({ problem, remedy = '' }: Objection) {
    super('conflict', problem, { remedy: `${remedy} To go ahead anyway, add --force.`.trim() });
    this.explanation = new SamovarError(problem, { remedy }).message;
  }
}

/** Applies guards to one request, and collects what they have to say. */
export class Review {
  readonly warnings: string[] = [];

  /** @param audit records an override, before the change is made */
  constructor(
    private readonly request: { readonly force?: boolean; readonly dryRun?: boolean },
    private readonly audit: (detail: string) => Promise<void>,
  ) {}

  get isForced(): boolean {
    return this.request.force === true;
  }

  /** @throws GuardError if the guard refuses, unless the request is forced or is a dry run */
  async check<Subject>(guard: Guard<Subject>, subject: Subject): Promise<void> {
    const objection = await guard.check(subject);
    if (!objection) return;
    const { verdict, problem } = objection;
    const { force, dryRun } = this.request;
    if (verdict === 'warn') return void this.warnings.push(problem);
    if (!force && !dryRun) throw new GuardError(objection);
    this.warnings.push(force ? `forced, although ${problem}` : `this would be refused, because ${problem}`);
    if (!dryRun) await this.audit(`overrode the guard ${guard.name}: ${problem}`);
  }
}
