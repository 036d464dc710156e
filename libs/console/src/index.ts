import type { Access, ConsoleDoor, ConsoleOptions } from '@samovar/publishing';
import { Door } from './door';

/** The console's pages are loaded by the first request for one, so that it costs a server's start nothing. */
export function createConsole(options: ConsoleOptions & { readonly access: Access }): ConsoleDoor {
  return new Door(options, options.access);
}
