import type { Settings } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import type { HostOptions } from './api';
import { Compressor } from './assets/compressor';
import { type CookieDefaults, cookieDefaultsOf } from './components/cookie-defaults';
import { AllowList } from './outbound/allow-list';
import { Backlog } from './overload/backlog';
import { MemoryBudget } from './overload/memory-budget';
import { Refusals } from './overload/refusals';
import { SlowLane } from './overload/slow-lane';
import { TrustedProxies } from './request/origin';
import { Mount } from './routing/mount';
import { RouteTable } from './routing/route-table';
import { GuardedStore } from './sessions/guarded-store';
import { MemorySessionStore } from './sessions/memory-store';

/** What every request of a host shares, whichever release it runs on. */
export interface Services extends Pick<HostOptions, 'onRequest' | 'authoring' | 'findAsset'> {
  readonly settings: Settings;
  readonly log: Log;
  readonly mount: Mount;
  readonly routes: RouteTable;
  readonly proxies: TrustedProxies;
  readonly sessions: GuardedStore;
  readonly compressor: Compressor;
  /** These are `server.etag` and `server.compress`, unless the development script is still to be added to each page. */
  readonly addsEtags: boolean;
  readonly compresses: boolean;
  readonly allowList: AllowList;
  readonly cookieDefaults: CookieDefaults;
  readonly refusals: Refusals;
  readonly backlog: Backlog;
  readonly slowLane: SlowLane;
  readonly bodyMemory: MemoryBudget;
  readonly responseMemory: MemoryBudget;
  /** The providers whose functions have no effect outside their render. */
  readonly pureProviders: ReadonlySet<string>;
}

export function createServices(options: HostOptions, pureProviders: ReadonlySet<string>): Services {
  const { site, log, sessions, onRequest, onOverload, authoring } = options;
  const { settings } = site;
  const store = sessions ?? new MemorySessionStore();
  return {
    settings,
    log,
    onRequest,
    findAsset: options.findAsset,
    authoring,
    mount: new Mount(settings),
    routes: new RouteTable(),
    proxies: new TrustedProxies(settings['server.trustedProxies'] ?? []),
    sessions: new GuardedStore(store, settings['session.storeTimeout'], log),
    compressor: new Compressor(),
    addsEtags: settings['server.etag'] && !authoring,
    compresses: settings['server.compress'] && !authoring,
    allowList: new AllowList(settings['urls.allow'] ?? []),
    cookieDefaults: cookieDefaultsOf(site),
    refusals: new Refusals(log, onOverload),
    backlog: new Backlog(),
    slowLane: new SlowLane(),
    bodyMemory: new MemoryBudget(settings['limits.bodyMemory']),
    responseMemory: new MemoryBudget(settings['limits.responseMemory']),
    pureProviders,
  };
}
