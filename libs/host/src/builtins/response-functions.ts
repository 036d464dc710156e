import type { int } from '@samovar/sdk';
import { flush } from '../serving/send';
import { HttpFunctions } from './http-functions';

/** Writing to a socket costs far more than a pass of a loop. */
const FLUSH_TICKS = 64;

/** @application HttpContext */
export class ResponseFunctions extends HttpFunctions {
  /** Sets the status. The page goes on, and keeps its text. */
  setStatus(status: int): void {
    this.exchange.response.setStatus(status);
  }

  /** Sets the content type, at any point of the page. It decides how all the page's data is escaped. */
  setContentType(type: string): void {
    this.exchange.response.setContentType(this.scanned(type));
    this.followContentType();
  }

  /** Replaces a header, ignoring the case of its name; null removes it. */
  setHeader(name: string, value: string | null): void {
    this.exchange.response.setHeader(this.scanned(name), value && this.scanned(value));
    this.followContentType();
  }

  /**
   * Sets a header to a whole number.
   * @name setHeader
   */
  setIntHeader(name: string, value: int): void {
    this.setHeader(name, String(value));
  }

  /**
   * Sets a header to a date, as HTTP writes it.
   * @name setHeader
   */
  setDateHeader(name: string, value: Date | null): void {
    this.exchange.response.setHeader(this.scanned(name), value);
  }

  /**
   * Ends the request with a 302, dropping what was printed. A relative URL starts at the request's.
   * Data that is joined to a literal is encoded as in a link: `sendRedirect('/find?q=' & q)`.
   */
  sendRedirect(url: string): never {
    return this.exchange.response.sendRedirect(url);
  }

  /**
   * Ends the request with the error page for a status, dropping what was printed.
   * @param message What the visitor is told.
   */
  sendError(status: int, message?: string | null): never {
    return this.exchange.response.sendError(status, message ?? undefined);
  }

  /** Sends what has been printed so far. Later changes to the status and headers are ignored. */
  flushBuffer(): void {
    this.budget.tick(FLUSH_TICKS);
    flush(this.exchange);
  }

  /** The output learns its language anyway when it is sent. Telling it now saves writing it twice. */
  private followContentType(): void {
    this.render.out.setLanguage(this.exchange.response.type.language);
  }
}
