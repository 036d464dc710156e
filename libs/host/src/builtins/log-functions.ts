import type { Log } from '@samovar/sdk';
import { HttpFunctions } from './http-functions';

const LONGEST_MESSAGE = 8_192;
/** Writing a line costs far more than a pass of a loop. */
const LINE_TICKS = 64;

/** @application HttpContext */
export class LogFunctions extends HttpFunctions {
  /** Logs a text or a caught error, if `log.debug` is on. */
  debug(message: unknown): void {
    this.write('debug', message);
  }

  /** Logs a text or a caught error. */
  info(message: unknown): void {
    this.write('info', message);
  }

  /** Logs a text or a caught error as a warning. */
  warn(message: unknown): void {
    this.write('warn', message);
  }

  /** Logs a text or a caught error as an error. The page goes on. */
  error(message: unknown): void {
    this.write('error', message);
  }

  private write(level: keyof Log, message: unknown): void {
    this.budget.tick(LINE_TICKS);
    const text = this.render.plainText(message).slice(0, LONGEST_MESSAGE);
    this.exchange.services.log[level](text, this.exchange.logFields());
  }
}
