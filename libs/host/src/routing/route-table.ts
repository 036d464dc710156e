import type { Action, ActionOptions, Filter, Routes } from '@samovar/sdk';
import type { Address } from './mount';
import { Pattern, segmentsOf } from './pattern';

export const ANY_METHOD = '*';

export interface MappedAction {
  readonly method: string;
  readonly pattern: Pattern;
  /** Such as `PUT /contacts/:id`. */
  readonly label: string;
  readonly run: Action;
  readonly checksCsrf: boolean;
  readonly application: string;
}

export interface MappedFilter {
  readonly pattern: Pattern;
  readonly run: Filter;
  readonly runsIfNotFound: boolean;
  readonly application: string;
}

export interface ActionMatch {
  readonly action: MappedAction;
  readonly params: Readonly<Record<string, string>>;
}

export function answersGet({ action }: ActionMatch): boolean {
  return action.method === 'GET' || action.method === ANY_METHOD;
}

/** The actions and filters of every application. It is fixed once they have started. */
export class RouteTable {
  private readonly actions: MappedAction[] = [];
  private readonly filters: MappedFilter[] = [];
  private isClosed = false;

  routesOf(application: string): Routes {
    const adder =
      (method: string): Routes['get'] =>
      (pattern, action, options) =>
        this.addAction(application, method, pattern, action as Action, options);
    return {
      get: adder('GET'),
      post: adder('POST'),
      put: adder('PUT'),
      patch: adder('PATCH'),
      delete: adder('DELETE'),
      options: adder('OPTIONS'),
      all: adder(ANY_METHOD),
      filter: (pattern, run, options) =>
        void this.filters.push({
          pattern: this.admit(pattern, run),
          run,
          runsIfNotFound: options?.notFound === true,
          application,
        }),
    };
  }

  close(): void {
    this.isClosed = true;
    const order = ({ pattern, method }: MappedAction): string =>
      `${pattern.rank} ${Number(method === ANY_METHOD)}`;
    this.actions.sort((a, b) => Number(order(a) > order(b)) - Number(order(a) < order(b)));
  }

  /** Returns the actions that match an address, for any method, with the most specific first. */
  actionsAt({ raw }: Address): ActionMatch[] {
    if (this.actions.length === 0) return [];
    const path = sentSegments(raw);
    return this.actions.flatMap((action) => {
      const params = action.pattern.match(path);
      return params ? [{ action, params }] : [];
    });
  }

  /**
   * Returns the filters for an address, in order. A filter applies if it matches the raw or the decoded path,
   * or any path of the template.
   */
  filtersAt({ raw, path }: Address, templatePaths: readonly string[] = []): MappedFilter[] {
    if (this.filters.length === 0) return [];
    const readings = [sentSegments(raw), segmentsOf(path)];
    return this.filters.filter(
      ({ pattern }) =>
        readings.some((reading) => pattern.match(reading)) ||
        templatePaths.some((templatePath) => pattern.coversTemplate(templatePath)),
    );
  }

  private addAction(
    application: string,
    method: string,
    text: string,
    run: Action,
    options?: ActionOptions,
  ): void {
    const pattern = this.admit(text, run);
    const label = `${method} ${text}`;
    const rival = this.actions.find(
      (other) => other.method === method && other.pattern.shape === pattern.shape,
    );
    if (rival) throw new Error(`${label} is already taken by ${rival.label} of ${rival.application}`);
    this.actions.push({ method, pattern, label, run, checksCsrf: options?.csrf !== false, application });
  }

  private admit(pattern: string, run: unknown): Pattern {
    if (this.isClosed) throw new Error(`"${pattern}" comes too late: add actions and filters in init`);
    if (typeof run !== 'function') throw new Error(`"${pattern}" needs a function to run`);
    return new Pattern(pattern);
  }
}

/** Divided before they are decoded, so that a parameter can hold an encoded slash. */
function sentSegments(raw: string): string[] {
  return segmentsOf(raw).map(decodeURIComponent);
}
