import type { INestApplicationContext } from '@nestjs/common';
import { messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import { createConsole } from '@samovar/console';
import { HttpServer, logStrayErrors } from '@samovar/http';
import { Access, RecentLogs } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { Logs, OpsServer, createRegistry } from '@samovar/telemetry';
import { openApplication } from './application';
import { Closers } from './closers';
import { type OwnPages, Routes } from './http/routes';
import { Startup } from './http/startup';
import type { RunningServer } from './running';
import { type Backing, type Surroundings, servicesOf } from './staging.module';

/** What a command has to work with as it opens its parts. */
export interface Premises extends Surroundings {
  readonly logs: Logs;
  readonly startup: Startup;
  readonly closers: Closers;
}

/** What sets `staging` and `serve` apart. */
export interface Role {
  readonly backing: Backing;
  /** Rejects if the server must not go on. */
  readonly failure?: Promise<never>;
  attach(app: INestApplicationContext): Duties;
}

export interface Duties extends OwnPages {
  /** The slow part of starting, which is done with the ports open. */
  start(): Promise<void>;
  /** Ends what would hold up the draining of requests. */
  close?(): unknown;
}

/** Opens a server's ports, and sets its start going. */
export function openServer(
  site: SiteConfig,
  openRole: (premises: Premises) => Promise<Role>,
): Promise<RunningServer> {
  return Closers.around(async (closers) => {
    const { settings } = site;
    const premises = premisesOf(site, closers);
    const { log, access, registry, startup } = premises;
    logStrayErrors(log);
    const ops = await OpsServer.start(settings, {
      whyNotReady: () => startup.whyNotReady,
      metrics: () => registry.metrics(),
    });
    if (ops) closers.add(ops);

    const role = await openRole(premises);
    const { app, control } = await openApplication(premises, role.backing, closers);
    const services = servicesOf(app);
    const duties = role.attach(app);
    const door = createConsole({ site, mode: role.backing.mode, log, services, access });
    const routes = new Routes({ site, log, startup, door, preview: services.preview, pages: duties });
    const http = new HttpServer(settings, (request, response) => routes.handle(request, response));
    const url = await http.listen();
    closers.add({ close: () => Promise.all([http.drain(), door.close(), duties.close?.()]) });

    const started = startup.follow(() => duties.start()).then(() => control?.setServing(true));
    return {
      url,
      consoleUrl: url + door.entrance(),
      controlAddress: control?.address ?? null,
      opsUrl: ops?.url ?? null,
      ready: settings['startup.background'] ? inBackground(started, log) : started,
      failure: role.failure ?? new Promise<never>(() => {}),
      stop() {
        startup.leave();
        control?.setServing(false);
        return closers.close();
      },
    };
  });
}

function premisesOf(site: SiteConfig, closers: Closers): Premises & { readonly access: Access } {
  const logs = new Logs(site.settings);
  return {
    site,
    logs,
    log: logs.log,
    recentLogs: new RecentLogs(logs, site.settings['log.max']),
    registry: createRegistry(),
    access: new Access(site),
    startup: new Startup(),
    closers,
  };
}

/** The server stays up after a failure, to show it. */
async function inBackground(started: Promise<void>, log: Log): Promise<void> {
  started.catch((error: unknown) => log.error(`cannot start: ${messageOf(error)}`));
}
