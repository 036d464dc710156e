import { SamovarError, messageOf } from '@samovar/common';
import { type SiteConfig, loadSite } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Audit } from '../api';
import type { AccessControl } from './access-control';
import { readOperatorsFile } from './operators-file';
import { PolledFiles } from './polled-files';

const POLL_MILLIS = 400;

/** Keeps the operators equal to their file and the site's configuration. If either is broken, its last good ones stay. */
export class OperatorWatcher {
  /** Changes are only logged until this is set, since a standby has no audit trail. */
  audit?: Audit;
  private readonly broken = new Set<PolledFiles>();
  private isClosed = false;

  constructor(
    site: SiteConfig,
    private readonly access: AccessControl,
    private readonly log: Log,
  ) {
    const file = site.settings['admin.operatorsFile'];
    if (file)
      void this.follow(new PolledFiles([file]), () => access.update({ listed: readOperatorsFile(file) }));
    if (site.files.length === 0) return;
    const configuration = new PolledFiles(site.files);
    void this.follow(configuration, async () => {
      const { emptied } = configuration;
      if (emptied) throw new SamovarError('the file is empty', { place: { file: emptied } });
      const reloaded = await loadSite(site.root, site.options).catch((error: unknown) => {
        // With no operators there are none to keep, and the next compile reports the mistake.
        if (access.hasTokens) throw error;
      });
      if (!reloaded) return [];
      if (reloaded.files.length === 0) throw new SamovarError("the site's configuration has gone");
      configuration.files = reloaded.files;
      return access.update({ site: reloaded });
    });
  }

  close(): void {
    this.isClosed = true;
  }

  /** @param reload applies what the files hold, and describes what that changed */
  private async follow(files: PolledFiles, reload: () => string[] | Promise<string[]>): Promise<void> {
    let problem: string | null = null;
    for (; !this.isClosed; await sleep(POLL_MILLIS, null, { ref: false })) {
      if (!(await files.hasChanged())) continue;
      try {
        const changes = await reload();
        if (changes.length > 0 || problem !== null)
          this.report('done', changes.join(', ') || 'mended, with no change');
        problem = null;
        this.broken.delete(files);
        // An operator who is moved from one source to the other clashes until both have changed.
        for (const other of this.broken) other.forget();
      } catch (error) {
        if (problem !== messageOf(error))
          this.report('failed', `the last good operators are kept: ${(problem = messageOf(error))}`);
        this.broken.add(files);
      }
    }
  }

  private report(outcome: 'done' | 'failed', detail: string): void {
    if (this.audit)
      void this.audit.record({ operator: 'staging', action: 'reload-operators', outcome, detail });
    else this.log[outcome === 'done' ? 'info' : 'warn'](`reload-operators: ${outcome}: ${detail}`);
  }
}
