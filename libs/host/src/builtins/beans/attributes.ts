import type { Session } from '@samovar/sdk';

type Holder = Pick<Session, 'getAttribute' | 'getAttributeNames'>;

/** Values that applications have left for templates. */
export class NamedAttributes {
  constructor(private readonly holder: Holder) {}

  /** The names. */
  get names(): string[] {
    return this.holder.getAttributeNames();
  }

  /** A value, or null. Written `attributes[name]`. */
  get(name: string | null): unknown {
    return name === null ? null : this.holder.getAttribute(name);
  }
}

/** The visitor's session. Only applications can change it. */
export class RequestSession {
  /** What the session holds. */
  readonly attributes: NamedAttributes;

  constructor(session: Session) {
    this.attributes = new NamedAttributes(session);
  }
}
