import type { Providers } from '../components/providers';
import * as groups from './providers';

/** The functions that need a request. */
export function httpProviders(): Providers {
  return Object.entries(groups).map(([name, Group]) => [`builtin:${name}`, (render) => new Group(render)]);
}
