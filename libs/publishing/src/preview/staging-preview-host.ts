import { SerialQueue } from '@samovar/common';
import type { Description } from '@samovar/compile-service';
import { Host, MemorySessionStore, carriedSite } from '@samovar/host';
import { type Release, applicationsHashOf } from '@samovar/release';
import type { Logs } from '@samovar/telemetry';
import type { PreviewHost } from './preview-host';

/** Staging's own copy of the applications: started by the first preview, and again when they change. */
export class StagingPreviewHost implements PreviewHost {
  private readonly serial = new SerialQueue();
  private readonly sessions = new MemorySessionStore();
  private running?: { readonly fingerprint: string; readonly host: Host };

  constructor(private readonly logs: Logs) {}

  get(description: Description, release: Release | undefined): Promise<Host> {
    const { site, declarations, builtins } = description;
    const carried = release && applicationsHashOf(release);
    const fingerprint = carried ?? description.fingerprint;
    return this.serial.run(async () => {
      if (this.running?.fingerprint === fingerprint) return this.running.host;
      await this.stop();
      const { log, componentLog } = this.logs;
      const code = carried ? await carriedSite(release, site, builtins) : { site, declarations };
      const host = await Host.start({ ...code, log, componentLog, sessions: this.sessions });
      this.running = { fingerprint, host };
      return host;
    });
  }

  close(): Promise<void> {
    return this.serial.run(() => this.stop());
  }

  private async stop(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    await running?.host.stop();
  }
}
