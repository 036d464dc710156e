import { Injectable } from '@nestjs/common';
import { type Host, type LoadedRelease, ReleaseRefused } from '@samovar/host';
import type { Release } from '@samovar/release';
import type { Preview, Scratch } from '../api';
import { CompileService } from '../candidates/compile.service';
import { OperationError } from '../errors';
import { HistoryService } from '../history/history.service';
import { PreviewHost } from './preview-host';

@Injectable()
export class PreviewService implements Preview {
  private shown?: { readonly host: Host; readonly release: LoadedRelease };

  constructor(
    private readonly previewHost: PreviewHost,
    private readonly compiles: CompileService,
    private readonly history: HistoryService,
  ) {}

  async host(): Promise<Host> {
    return this.hostFor(await this.previewed());
  }

  async release(): Promise<LoadedRelease> {
    const release = await this.previewed();
    if (!release)
      throw new OperationError('conflict', 'there is nothing to preview', {
        remedy: 'Compile the site first.',
      });
    const host = await this.hostFor(release);
    if (this.shown?.host !== host || this.shown.release.id !== release.id) {
      this.shown = { host, release: load(host, release) };
    }
    return this.shown.release;
  }

  async scratch(name: string, text: string): Promise<Scratch> {
    const { compilation, bundle } = await this.compiles.attempt(
      { kind: 'extra', name, text },
      { operator: 'staging' },
    );
    const hasCompiled = bundle.release.manifest.templates.has(name);
    const own = compilation.after.templates.get(name)?.file;
    return {
      diagnostics: compilation.diagnostics.filter(
        ({ file, severity }) => file === own || (!hasCompiled && severity === 'error'),
      ),
      release: hasCompiled ? load(await this.hostFor(bundle.release), bundle.release) : null,
    };
  }

  private async previewed(): Promise<Release | undefined> {
    const id = this.compiles.candidate?.release ?? this.history.current?.live;
    return id === undefined ? undefined : (await this.history.bundle(id)).release;
  }

  private async hostFor(release: Release | undefined): Promise<Host> {
    return this.previewHost.get(await this.compiles.describe(), release);
  }
}

function load(host: Host, release: Release): LoadedRelease {
  try {
    return host.load(release);
  } catch (cause) {
    if (!(cause instanceof ReleaseRefused)) throw cause;
    const problem = `release ${release.id} cannot run with the applications as they are now: ${cause.message}`;
    throw new OperationError('conflict', problem, { remedy: 'Compile again.', cause });
  }
}
