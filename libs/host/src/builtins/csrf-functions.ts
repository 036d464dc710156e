import { Markup, type Text } from '@samovar/runtime';
import { CSRF_PARAMETER } from '../sessions/secrets';
import { HttpFunctions } from './http-functions';

/** @application HttpContext */
export class CsrfFunctions extends HttpFunctions {
  /** The token that an action expects as `_csrf` or `X-CSRF-Token`. It starts a session. */
  csrfToken(): Promise<string> {
    return this.exchange.request.getCsrfToken();
  }

  /** A hidden input with that token, to print inside a form. */
  async csrfField(): Promise<Text> {
    return Markup.raw(`<input type="hidden" name="${CSRF_PARAMETER}" value="${await this.csrfToken()}">`);
  }

  /** Ends the request with 403 unless it carries the token. For a form that posts to a template. */
  checkCsrfToken(): Promise<void> {
    return this.exchange.request.sessionScope().checkCsrfToken();
  }
}
