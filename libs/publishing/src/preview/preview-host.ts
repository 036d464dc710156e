import type { Description } from '@samovar/compile-service';
import type { Host } from '@samovar/host';

/** Supplies the host on which previews run. */
export abstract class PreviewHost {
  abstract get(description: Description): Promise<Host>;
}
