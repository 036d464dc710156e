import { Module } from '@nestjs/common';
import { APP_GUARD, DiscoveryModule, NestFactory } from '@nestjs/core';
import { ApplicationPages } from './application-pages';
import { Authenticator } from './auth/authenticator';
import { ActionService } from './jobs/action.service';
import { type ConsoleOptions, OPTIONS } from './options';
import { PageService } from './page.service';
import { createApplications } from './pages';
import { Renderer } from './renderer';
import { ActionsController } from './routes/actions.controller';
import { PagesController } from './routes/pages.controller';
import { RoleGuard } from './routes/role.guard';
import { Router } from './routes/router';
import type { TrafficHistory } from './traffic/history';

@Module({
  imports: [DiscoveryModule],
  controllers: [ActionsController, PagesController],
  providers: [ActionService, PageService, Router, { provide: APP_GUARD, useClass: RoleGuard }],
})
class ConsoleModule {}

export interface ConsoleApplication {
  readonly router: Router;
  readonly pages: PageService;
  readonly renderer: Renderer;
}

/** Loads the console's templates and creates its Nest application, which holds nothing that needs closing. */
export async function openConsoleApplication(
  options: ConsoleOptions,
  authenticator: Authenticator,
  traffic: TrafficHistory,
): Promise<ConsoleApplication> {
  const applicationPages = new ApplicationPages(options.services, options.log);
  const renderer = await Renderer.open(createApplications(options, traffic, applicationPages));
  const providers = [
    { provide: OPTIONS, useValue: options },
    { provide: Authenticator, useValue: authenticator },
    { provide: ApplicationPages, useValue: applicationPages },
    { provide: Renderer, useValue: renderer },
  ];
  const app = await NestFactory.createApplicationContext(
    { module: ConsoleModule, providers },
    { logger: false, abortOnError: false },
  );
  return { router: app.get(Router), pages: app.get(PageService), renderer };
}
