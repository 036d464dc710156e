import type { Settings } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import type { HostOptions } from './api';
import { Compressor } from './assets/compressor';
import { type CookieDefaults, cookieDefaultsOf } from './components/cookie-defaults';
import { AllowList } from './outbound/allow-list';
import { TrustedProxies } from './request/origin';
import { Mount } from './routing/mount';
import { RouteTable } from './routing/route-table';
import { GuardedStore } from './sessions/guarded-store';
import { MemorySessionStore } from './sessions/memory-store';

/** What every request of a host shares, whichever release it runs on. */
export interface Services extends Pick<HostOptions, 'onRequest' | 'authoring'> {
  readonly settings: Settings;
  readonly log: Log;
  readonly mount: Mount;
  readonly routes: RouteTable;
  readonly proxies: TrustedProxies;
  readonly sessions: GuardedStore;
  readonly compressor: Compressor;
  readonly allowList: AllowList;
  readonly cookieDefaults: CookieDefaults;
}

export function createServices({ site, log, sessions, onRequest, authoring }: HostOptions): Services {
  const { settings } = site;
  const store = sessions ?? new MemorySessionStore();
  return {
    settings,
    log,
    onRequest,
    authoring,
    mount: new Mount(settings),
    routes: new RouteTable(),
    proxies: new TrustedProxies(settings['server.trustedProxies'] ?? []),
    sessions: new GuardedStore(store, settings['session.storeTimeout'], log),
    compressor: new Compressor(),
    allowList: new AllowList(settings['urls.allow'] ?? []),
    cookieDefaults: cookieDefaultsOf(site),
  };
}
