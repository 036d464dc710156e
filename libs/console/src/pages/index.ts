import type { ConsoleOptions } from '@samovar/publishing';
import type { Application } from '@samovar/sdk';
import type { ApplicationPages } from '../application-pages';
import type { TrafficHistory } from '../traffic/history';
import { Catalogue } from './catalogue';
import { Changes } from './changes';
import { Cluster } from './cluster';
import { Formats } from './formats';
import { Frame } from './frame';
import { Instruments } from './instruments';
import { Server } from './server';
import { Templates } from './templates';

/** The console's applications, under the names that its `teaservlet.properties` declares them by. */
export function createApplications(
  options: ConsoleOptions,
  traffic: TrafficHistory,
  added: ApplicationPages,
): Map<string, Application> {
  const { services } = options;
  return new Map<string, object>([
    ['Frame', new Frame(options, added)],
    ['Formats', new Formats()],
    ['Changes', new Changes(services)],
    ['Cluster', new Cluster(services)],
    ['Templates', new Templates(services, added)],
    ['Catalogue', new Catalogue(services)],
    ['Instruments', new Instruments(services, traffic)],
    ['Server', new Server(options)],
  ]);
}
