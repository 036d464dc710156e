import { messageOf } from '@samovar/common';
import type { Session } from '@samovar/sdk';
import { decodeValue, encodeValue } from './values';

export const SESSION_FORMAT = '1';

/** The fields of a stored session. */
export const FIELDS = { format: 'format', created: 'created', attribute: 'attribute:' } as const;

export interface SessionRules {
  readonly mostBytes: number;
  /** Throws if the visitor can no longer be told of it. */
  newId(): string;
}

/** One request's view of a session, which notes what the request changes. */
export class VisitorSession implements Session {
  readonly changes = new Map<string, string | null>();
  isValid = true;

  private constructor(
    public id: string,
    readonly fields: Map<string, string>,
    private readonly fresh: boolean,
    private readonly rules: SessionRules,
  ) {}

  static start(rules: SessionRules): VisitorSession {
    const fields = new Map([
      [FIELDS.format, SESSION_FORMAT],
      [FIELDS.created, String(Date.now())],
    ]);
    return new VisitorSession(rules.newId(), fields, true, rules);
  }

  static resume(id: string, fields: ReadonlyMap<string, string>, rules: SessionRules): VisitorSession {
    return new VisitorSession(id, new Map(fields), false, rules);
  }

  getAttribute<T>(name: string): T | null {
    const text = this.isValid ? this.fields.get(FIELDS.attribute + name) : undefined;
    return text === undefined ? null : (decodeValue(text) as T);
  }

  setAttribute(name: string, value: unknown): void {
    if (value == null) return this.removeAttribute(name);
    const field = FIELDS.attribute + name;
    try {
      const text = this.admit(field, encodeValue(value));
      this.fields.set(field, text);
      this.changes.set(field, text);
    } catch (cause) {
      throw new Error(`cannot keep "${name}" in the session: ${messageOf(cause)}`, { cause });
    }
  }

  removeAttribute(name: string): void {
    const field = FIELDS.attribute + name;
    // Only a field that this request has seen is deleted. Otherwise reading a flash message could delete one
    // that another request has just set.
    if (this.fields.delete(field)) this.changes.set(field, null);
  }

  getAttributeNames(): string[] {
    const fields = this.isValid ? [...this.fields.keys()] : [];
    return fields
      .filter((field) => field.startsWith(FIELDS.attribute))
      .map((field) => field.slice(FIELDS.attribute.length));
  }

  isNew(): boolean {
    return this.fresh;
  }

  changeId(): void {
    this.id = this.rules.newId();
    // A log-in starts the session's lifetime again.
    const now = String(Date.now());
    this.fields.set(FIELDS.created, now);
    this.changes.set(FIELDS.created, now);
  }

  invalidate(): void {
    this.isValid = false;
  }

  private admit(field: string, text: string): string {
    if (!this.isValid) throw new Error('it has been invalidated. Call getSession() for a new one');
    const { mostBytes } = this.rules;
    let size = Buffer.byteLength(field + text);
    for (const [name, value] of this.fields) size += name === field ? 0 : Buffer.byteLength(name + value);
    if (size > mostBytes) throw new Error(`it would exceed session.maxSize, ${mostBytes} bytes`);
    return text;
  }
}
