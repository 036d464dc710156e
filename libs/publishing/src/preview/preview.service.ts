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
    return this.previewHost.get(await this.compiles.describe());
  }

  async release(): Promise<LoadedRelease> {
    const id = this.compiles.candidate?.release ?? this.history.current?.live;
    if (!id)
      throw new OperationError('conflict', 'there is nothing to preview', {
        remedy: 'Compile the site first.',
      });
    const host = await this.host();
    if (this.shown?.host !== host || this.shown.release.id !== id) {
      this.shown = { host, release: load(host, (await this.history.bundle(id)).release) };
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
      release: hasCompiled ? load(await this.host(), bundle.release) : null,
    };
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
