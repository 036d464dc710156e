import type { SiteConfig } from '@samovar/config';
import { Startup } from '@samovar/http';
import { AccessControl, RecentLogs } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { Logs, createRegistry } from '@samovar/telemetry';
import type { Registry } from 'prom-client';
import type { ResourceStack } from './resource-stack';

/** The objects that both `staging` and `serve` create before anything else. */
export interface ServerContext {
  readonly site: SiteConfig;
  readonly logs: Logs;
  readonly log: Log;
  readonly recentLogs: RecentLogs;
  readonly registry: Registry;
  readonly access: AccessControl;
  readonly startup: Startup;
  readonly resources: ResourceStack;
}

export function createContext(site: SiteConfig, resources: ResourceStack): ServerContext {
  const logs = new Logs(site.settings);
  return {
    site,
    logs,
    log: logs.log,
    recentLogs: new RecentLogs(logs, site.settings['log.max']),
    registry: createRegistry(),
    access: new AccessControl(site),
    startup: new Startup(),
    resources,
  };
}
