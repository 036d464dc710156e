import { Controller } from '@nestjs/common';
import { RequiresRole } from '@samovar/publishing';
import { PageService, isForApplicationPage } from '../page.service';
import { type Reply, redirect } from '../replies';
import type { ConsoleRequest, FormRequest } from '../request';
import { CONSOLE_PATH, LOGIN_PATH, SYSTEM_PATH, urlOf } from '../urls';
import { Get, Post } from './route';

@Controller()
export class PagesController {
  constructor(private readonly pages: PageService) {}

  @Get(CONSOLE_PATH)
  @RequiresRole('viewer')
  show(request: ConsoleRequest): Promise<Reply> {
    return this.pages.show(request);
  }

  @Get(SYSTEM_PATH, `${SYSTEM_PATH}/`, `${CONSOLE_PATH}/`, LOGIN_PATH, '/system/teaservlet/Admin')
  @RequiresRole('viewer')
  redirectToConsole({ query }: ConsoleRequest): Reply {
    return redirect(urlOf({ path: CONSOLE_PATH, query }), 302);
  }

  @Post(CONSOLE_PATH, isForApplicationPage)
  @RequiresRole('publisher')
  submit(request: FormRequest): Promise<Reply> {
    return this.pages.submit(request);
  }
}
