import type { Log } from '@samovar/sdk';
import type { Mount } from './mount';
import { type MappedAction, type RouteTable, answersGet } from './route-table';

const MOST_NAMED = 3;

/** Warns of templates that no visitor can ask for, because an action answers at their path. */
export class HiddenTemplates {
  /** Each template is judged once, so that a publish repeats neither the work nor the warning. */
  private readonly seen = new Set<string>();

  constructor(
    private readonly mount: Mount,
    private readonly table: RouteTable,
    private readonly log: Log,
  ) {}

  warn(templates: Iterable<string>, isPage: (name: string) => boolean): void {
    const hidden = new Map<MappedAction, string[]>();
    for (const name of templates) {
      if (this.seen.has(name) || !isPage(name)) continue;
      this.seen.add(name);
      const path = this.mount.usualPathOf(name);
      const action = this.table
        .actionsAt({ raw: encodeURI(path), path, embedded: null })
        .find(answersGet)?.action;
      if (action) hidden.set(action, [...(hidden.get(action) ?? []), name]);
    }
    for (const [{ label, application }, names] of hidden) {
      const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
      this.log.warn(
        `the action ${label} of ${application} hides the template ${names.slice(0, MOST_NAMED).join(', ')}${more}. ` +
          'Narrow the pattern, or list in template.private a template that visitors should not ask for.',
      );
    }
  }
}
