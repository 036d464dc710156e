import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import { messageOf } from '@samovar/common';
import type { FastifyReply } from 'fastify';

/** Answers a failure with one line of text, which a probe's log can show, in place of Nest's JSON. */
@Catch()
export class PlainTextFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    host
      .switchToHttp()
      .getResponse<FastifyReply>()
      .status(error instanceof HttpException ? error.getStatus() : 500)
      .type('text/plain; charset=utf-8')
      .send(`${messageOf(error)}\n`);
  }
}
