import { LRUCache } from 'lru-cache';
import type { Operator } from './operator';
import { fingerprintOf, isSameSecret, newSecret } from './secrets';

const MAX_SESSIONS = 10_000;

/** One operator, logged in from one browser. */
export class OperatorSession {
  readonly id = newSecret();
  /** This id opens only the preview, so it is safe in requests that the site's code can read. */
  readonly previewId = newSecret();
  readonly csrfToken = newSecret();

  constructor(
    readonly operator: Operator,
    readonly expires: number,
  ) {}

  acceptsCsrfToken(token: string | null | undefined): boolean {
    return isSameSecret(token ?? '', this.csrfToken);
  }
}

/** The console's sessions. They are in memory, so a restart logs everyone out. */
export class OperatorSessions {
  private readonly byId = new LRUCache<string, OperatorSession>({ max: MAX_SESSIONS });
  private readonly byPreviewId = new LRUCache<string, OperatorSession>({ max: MAX_SESSIONS });

  constructor(private readonly lifetimeMillis: number) {}

  open(operator: Operator): OperatorSession {
    const session = new OperatorSession(operator, Date.now() + this.lifetimeMillis);
    this.byId.set(fingerprintOf(session.id), session);
    this.byPreviewId.set(fingerprintOf(session.previewId), session);
    return session;
  }

  find(id: string | undefined): OperatorSession | undefined {
    return lookUp(this.byId, id);
  }

  findForPreview(previewId: string | undefined): OperatorSession | undefined {
    return lookUp(this.byPreviewId, previewId);
  }

  closeAllOf(names: ReadonlySet<string>): void {
    for (const session of [...this.byId.values(), ...this.byPreviewId.values()])
      if (names.has(session.operator.name)) this.close(session);
  }

  close({ id, previewId }: OperatorSession): void {
    this.byId.delete(fingerprintOf(id));
    this.byPreviewId.delete(fingerprintOf(previewId));
  }
}

function lookUp(sessions: LRUCache<string, OperatorSession>, id = ''): OperatorSession | undefined {
  const session = sessions.get(fingerprintOf(id));
  return session && session.expires > Date.now() ? session : undefined;
}
