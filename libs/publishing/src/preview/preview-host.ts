import type { Description } from '@samovar/compile-service';
import type { Host } from '@samovar/host';
import type { Release } from '@samovar/release';

/** Supplies the host on which previews run. */
export abstract class PreviewHost {
  /** @param release what is to be previewed, which may carry applications of its own */
  abstract get(description: Description, release: Release | undefined): Promise<Host>;
}
