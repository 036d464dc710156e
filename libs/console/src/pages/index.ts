import type { Application } from '@samovar/sdk';
import type { ApplicationPages } from '../application-pages';
import type { ConsoleOptions } from '../options';
import type { TrafficHistory } from '../traffic/history';
import { Catalogue } from './catalogue';
import { Changes } from './changes';
import { Cluster } from './cluster';
import { Formats } from './formats';
import { Layout } from './layout';
import { Instrumentation } from './instrumentation';
import { Server } from './server';
import { Templates } from './templates';

/** The console's applications, under the names that its `teaservlet.properties` declares them by. */
export function createApplications(
  options: ConsoleOptions,
  traffic: TrafficHistory,
  applicationPages: ApplicationPages,
): Map<string, Application> {
  const { services } = options;
  return new Map<string, object>([
    ['Layout', new Layout(options, applicationPages)],
    ['Formats', new Formats()],
    ['Changes', new Changes(services)],
    ['Cluster', new Cluster(services)],
    ['Templates', new Templates(services, applicationPages)],
    ['Catalogue', new Catalogue(services)],
    ['Instrumentation', new Instrumentation(services, traffic)],
    ['Server', new Server(options)],
  ]);
}
