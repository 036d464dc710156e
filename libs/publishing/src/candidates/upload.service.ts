import { Inject, Injectable } from '@nestjs/common';
import { type ReleaseBundle, bundleWithoutSources } from '@samovar/compile-service';
import type { SiteConfig } from '@samovar/config';
import {
  type Commit,
  InvalidRelease,
  commitOfReleaseFile,
  decodeReleaseFile,
  readKeyring,
} from '@samovar/release';
import type { Caller } from '../api';
import { OperationError } from '../errors';
import { AuditService } from '../history/audit.service';
import { HistoryService } from '../history/history.service';
import { SITE } from '../tokens';
import { CompileService } from './compile.service';

/** Takes in the files that `samovar build` writes. Each becomes a candidate, which is published like any other. */
@Injectable()
export class UploadService {
  constructor(
    private readonly compiles: CompileService,
    private readonly history: HistoryService,
    private readonly audit: AuditService,
    @Inject(SITE) private readonly site: SiteConfig,
  ) {}

  /** Gives the release's id. Nothing is stored until the whole file has been verified. */
  upload(chunks: AsyncIterable<Uint8Array>, caller: Caller): Promise<string> {
    const work = async (): Promise<string> => {
      const { bundle, commit } = await this.verify(await this.receive(chunks));
      await this.compiles.adopt(bundle, commit, caller);
      void this.history.prune();
      return bundle.release.id;
    };
    return this.audit.attempt(caller.operator, 'upload', work, (release) => ({
      outcome: 'done',
      release,
      detail: `candidate ${release}`,
    }));
  }

  private async receive(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
    const maxSize = this.site.settings['staging.upload.maxSize'];
    const received: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > maxSize)
        throw new OperationError(
          'invalid',
          `the file is larger than staging.upload.maxSize, ${maxSize} bytes`,
        );
      received.push(chunk);
    }
    return Buffer.concat(received);
  }

  private async verify(file: Buffer): Promise<{ bundle: ReleaseBundle; commit?: Commit }> {
    const keyFiles = this.site.settings['staging.upload.publicKeys'];
    const keys = keyFiles.length > 0 ? await readKeyring(keyFiles) : undefined;
    try {
      const release = await decodeReleaseFile(file, keys);
      // If staging has compiled the same release, the sources that it has are kept.
      const known = this.history.isKept(release.id) ? await this.history.bundle(release.id) : undefined;
      return { bundle: known ?? bundleWithoutSources(release), commit: commitOfReleaseFile(file, keys) };
    } catch (cause) {
      if (!(cause instanceof InvalidRelease)) throw cause;
      const remedy = `Make it with "samovar build SITE --out FILE${keys ? ' --key FILE' : ''}".`;
      throw new OperationError('invalid', `cannot use the file: ${cause.message}`, { remedy, cause });
    }
  }
}
