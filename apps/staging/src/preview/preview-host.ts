import type { Host } from '@samovar/host';
import type { Description } from '../compile/workbench';

/** Where previews run. */
export abstract class PreviewHost {
  abstract get(description: Description): Promise<Host>;
}
