import type { INestApplicationContext } from '@nestjs/common';
import { messageOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import { PreviewHandler, WebConsole } from '@samovar/console';
import { HttpServer } from '@samovar/http';
import { OperatorWatcher } from '@samovar/publishing';
import type { Log } from '@samovar/sdk';
import { OpsServer, logStrayErrors, startTracing } from '@samovar/telemetry';
import { openApplication } from './application';
import { type ServerContext, createContext } from './context';
import { HttpRoutes, type ServeHandlers } from './http-routes';
import type { Backend } from './infrastructure.module';
import { ResourceStack } from './resource-stack';
import type { RunningServer } from './running';
import { servicesOf } from './staging.module';

/** The parts in which `staging` and `serve` differ. */
export interface ModeSetup {
  readonly backend: Backend;
  /** Rejects on a fatal error, such as losing the leader's lease. */
  readonly failure?: Promise<never>;
  /** Creates the mode's hooks, once the services exist. */
  attach(app: INestApplicationContext): ModeHooks;
}

export interface ModeHooks extends ServeHandlers {
  /** Does the slow part of starting. The ports are already open, so that they can report its progress. */
  start(): Promise<void>;
  /** Ends long-lived responses, which would hold up the draining of requests. */
  close?(): unknown;
}

/** Opens a server's ports and begins its start-up, which has finished when `ready` resolves. */
export function openServer(
  site: SiteConfig,
  openMode: (context: ServerContext) => Promise<ModeSetup>,
): Promise<RunningServer> {
  return ResourceStack.around(async (resources) => {
    const { settings } = site;
    const context = createContext(site, resources);
    const { log, access, registry, startup } = context;
    logStrayErrors(log);
    const tracer = await startTracing('samovar-staging', log);
    resources.add({ close: () => tracer?.flush() });
    const operators = resources.add(new OperatorWatcher(site, access, log));
    const ops = await OpsServer.start(settings, {
      whyNotReady: () => startup.whyNotReady,
      metrics: () => registry.metrics(),
    });
    if (ops) resources.add(ops);

    const setup = await openMode(context);
    const { app, control } = await openApplication(context, setup.backend);
    const services = servicesOf(app);
    operators.audit = services.audit;
    const hooks = setup.attach(app);
    const webConsole = new WebConsole({ site, mode: setup.backend.mode, log, services }, access);
    const preview = new PreviewHandler(webConsole, services.preview, log);
    const routes = new HttpRoutes({ site, startup, webConsole, preview, serve: hooks });
    const http = new HttpServer(settings, (request, response) => routes.handle(request, response));
    const url = await http.listen();
    resources.add({ close: () => Promise.all([http.drain(), webConsole.close(), hooks.close?.()]) });

    const started = startup.track(() => hooks.start()).then(() => control?.setServing(true));
    return {
      url,
      consoleUrl: url + webConsole.entryPath(),
      controlAddress: control?.address ?? null,
      opsUrl: ops?.url ?? null,
      ready: settings['startup.background'] ? inBackground(started, log) : started,
      failure: setup.failure ?? new Promise<never>(() => {}),
      stop() {
        startup.markStopping();
        control?.setServing(false);
        return resources.close();
      },
    };
  });
}

/** A failed start is only logged, so that the server stays up and its start-up page can show the error. */
async function inBackground(started: Promise<void>, log: Log): Promise<void> {
  started.catch((error: unknown) => log.error(`cannot start: ${messageOf(error)}`));
}
