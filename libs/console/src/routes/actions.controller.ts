import { Controller } from '@nestjs/common';
import { RequiresRole } from '@samovar/publishing';
import { Authenticator } from '../auth/authenticator';
import { ActionService } from '../jobs/action.service';
import type { Reply } from '../replies';
import type { FormRequest } from '../request';
import { CONSOLE_PATH } from '../urls';
import { Post } from './route';

@Controller()
export class ActionsController {
  constructor(
    private readonly actions: ActionService,
    private readonly authenticator: Authenticator,
  ) {}

  @Post(`${CONSOLE_PATH}/compile`)
  @RequiresRole('publisher')
  compile(request: FormRequest): Promise<Reply> {
    return this.actions.compile(request);
  }

  @Post(`${CONSOLE_PATH}/publish`)
  @RequiresRole('publisher')
  publish(request: FormRequest): Promise<Reply> {
    return this.actions.publish(request);
  }

  @Post(`${CONSOLE_PATH}/promote`)
  @RequiresRole('publisher')
  promote(request: FormRequest): Promise<Reply> {
    return this.actions.promote(request);
  }

  @Post(`${CONSOLE_PATH}/rollback`)
  @RequiresRole('publisher')
  rollBack(request: FormRequest): Promise<Reply> {
    return this.actions.rollBack(request);
  }

  @Post(`${CONSOLE_PATH}/run`)
  @RequiresRole('publisher')
  runSnippet(request: FormRequest): Promise<Reply> {
    return this.actions.runSnippet(request);
  }

  @Post(`${CONSOLE_PATH}/logout`)
  @RequiresRole('viewer')
  logOut({ session, origin }: FormRequest): Reply {
    return this.authenticator.logOut(session, origin);
  }
}
