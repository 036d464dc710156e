import { observed } from '@samovar/runtime';
import type { ApplicationRequest } from '@samovar/sdk';
import { stringifySetCookie } from 'cookie';
import { HttpError } from '../response/http-error';
import { SAFE_METHODS } from '../request/methods';
import type { Services } from '../services';
import {
  CSRF_HEADER,
  CSRF_PARAMETER,
  csrfTokenOf,
  isCsrfTokenOf,
  isSessionId,
  newSessionId,
  storeKeyOf,
} from './secrets';
import { FIELDS, SESSION_FORMAT, type SessionRules, VisitorSession } from './session';

/** One request's dealings with its session: loading it, saving it, and its cookie. */
export class SessionScope {
  /** What the cookie holds, whether or not it names a session. */
  readonly requestedId: string | null;
  private loading: Promise<void> | null = null;
  /** The session that the cookie named, and the one in use. They differ after an invalidation. */
  private stored: VisitorSession | null = null;
  private current: VisitorSession | null = null;
  private isLost = false;

  constructor(
    private readonly request: ApplicationRequest & { readonly isAnswered: boolean; readonly method: string },
    private readonly services: Pick<Services, 'settings' | 'log' | 'sessions'>,
  ) {
    this.requestedId = request.getCookie(services.settings['session.cookie.name']);
  }

  /** Whether the response may depend on the session. */
  get isUsed(): boolean {
    return this.loading !== null;
  }

  open(create: boolean): Promise<VisitorSession | null> {
    return observed(
      (this.loading ??= this.load()).then(() => {
        if (this.current?.isValid) return this.current;
        if (!create) return null;
        return (this.current = VisitorSession.start(this.rules()));
      }),
    );
  }

  async isRequestedIdValid(): Promise<boolean> {
    return (await this.open(false))?.id === this.requestedId;
  }

  csrfToken(): Promise<string> {
    return observed(this.open(true).then((session) => csrfTokenOf(session!.id)));
  }

  /** @throws HttpError unless the request carries the token of the session that its cookie names. */
  async checkCsrfToken(): Promise<void> {
    const { request, requestedId } = this;
    const token = request.getHeader(CSRF_HEADER) ?? request.getParameter(CSRF_PARAMETER);
    if (token !== null && requestedId !== null && isCsrfTokenOf(requestedId, token)) {
      await this.open(false);
      if (this.stored) return;
    }
    const problem = token === null ? 'was sent without its CSRF token' : 'has expired';
    throw new HttpError(403, `This form ${problem}. Go back, reload the page and try again.`);
  }

  /** The `Set-Cookie` header that the response needs, if any. */
  cookie(): string | null {
    const { current, requestedId } = this;
    if (!current || this.isLost || (current.isValid && current.id === requestedId)) return null;
    const { settings } = this.services;
    const secure = settings['session.cookie.secure'];
    const sameSite = settings['session.cookie.sameSite'];
    return stringifySetCookie({
      name: settings['session.cookie.name'],
      ...(current.isValid ? { value: current.id } : { value: '', maxAge: 0 }),
      path: this.request.getContextPath() || '/',
      domain: settings['session.cookie.domain'],
      httpOnly: true,
      // Browsers drop a cookie for other sites that is not secure.
      secure: secure === 'auto' ? sameSite === 'none' || this.request.isSecure() : secure === 'true',
      sameSite,
    });
  }

  /** @throws HttpError if the store is away. */
  async save(): Promise<void> {
    try {
      if (this.stored && !this.stored.isValid) await this.remove(this.requestedId!);
      if (this.current?.isValid) await this.write(this.current);
    } catch (error) {
      this.isLost = true;
      if (SAFE_METHODS.has(this.request.method)) throw error;
      // The site's code has run, so the store's 503 would invite the visitor or a proxy to do its work twice.
      throw new HttpError(
        500,
        'Your request was handled, but your session could not be saved. Check the result before you send it again.',
      );
    }
  }

  private async write(session: VisitorSession): Promise<void> {
    const { sessions, settings } = this.services;
    const key = this.keyOf(session.id);
    const create = (): Promise<void> =>
      sessions.use((store) => store.create(key, session.fields, settings['session.timeout']));
    if (session.isNew()) return create();
    if (session.id !== this.requestedId) {
      // The session is renamed before the changes are written, so that a log-in is never stored under the old
      // id, which an attacker may know.
      const isMoved = await sessions.use((store) => store.rename(this.keyOf(this.requestedId!), key));
      // Another request has already renamed the session, as when a double click logs in twice. The browser
      // keeps the later cookie, so that one needs a session too.
      if (!isMoved) return create();
    }
    if (session.changes.size > 0) await sessions.use((store) => store.update(key, session.changes));
  }

  private async load(): Promise<void> {
    const { requestedId: id } = this;
    if (id === null || !isSessionId(id)) return;
    const { sessions, settings, log } = this.services;
    const fields = await sessions.use((store) => store.load(this.keyOf(id), settings['session.timeout']));
    if (!fields) return;
    const format = fields.get(FIELDS.format);
    if (format !== SESSION_FORMAT) {
      log.warn(`a session of format ${format} was ignored: this version reads format ${SESSION_FORMAT}`);
    } else if (Date.now() - Number(fields.get(FIELDS.created)) > settings['session.lifetime']) {
      await this.remove(id);
    } else {
      this.current = this.stored = VisitorSession.resume(id, fields, this.rules());
    }
  }

  private rules(): SessionRules {
    const newId = (): string => {
      if (this.request.isAnswered)
        throw new Error('a session cannot start or change its id after flushBuffer()');
      return newSessionId();
    };
    return { mostBytes: this.services.settings['session.maxSize'], newId };
  }

  private remove(id: string): Promise<void> {
    return this.services.sessions.use((store) => store.remove(this.keyOf(id)));
  }

  private keyOf(id: string): string {
    return storeKeyOf(id, this.services.settings['session.cookie.name']);
  }
}
