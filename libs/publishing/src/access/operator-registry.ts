import { SamovarError } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { Credential, Operator } from './operator';
import { isSameSecret } from './secrets';

export const ADMIN: Operator = { name: 'admin', role: 'publisher' };
const TOKEN_HOLDER: Operator = { name: 'token', role: 'publisher' };

export interface OperatorSources {
  readonly site: SiteConfig;
  /** The contents of `admin.operatorsFile`. */
  readonly listed: readonly Credential[];
}

/** Maps secrets to operators. A secret alone identifies its operator, so it also serves as a bearer token. */
export class OperatorRegistry {
  private readonly credentials: Credential[] = [];
  /** `staging.token`, if it has ever been another operator's secret. */
  private readonly borrowedToken?: string;

  /** @throws SamovarError if a named operator has no token, or one that another has too */
  constructor({ site, listed }: OperatorSources, previous?: OperatorRegistry) {
    const { settings, properties } = site;
    const { 'admin.value': adminValue, 'staging.token': token } = settings;
    const { 'admin.operators.*.token': tokens, 'admin.operators.*.role': roles } = settings;
    const addKey = (key: string, operator: Operator, secret: string): void =>
      this.add({ operator, secret, source: key, place: properties.get(key)?.origin });

    for (const name of roles.keys()) {
      if (tokens.has(name)) continue;
      throw new SamovarError(`the operator ${name} has no token`, {
        place: properties.get(`admin.operators.${name}.role`)?.origin,
        remedy: `Set admin.operators.${name}.token.`,
      });
    }
    if (adminValue) addKey('admin.value', ADMIN, adminValue);
    for (const [name, secret] of tokens)
      addKey(`admin.operators.${name}.token`, { name, role: roles.get(name) ?? 'viewer' }, secret);
    for (const credential of listed) this.add(credential);
    // SAMOVAR_TOKEN is also what clients send, so a shell may well hold a named operator's token in it. Revoking
    // that operator must not turn the token into a publisher's.
    if (token && (this.holderOf(token) || previous?.borrowedToken === token)) this.borrowedToken = token;
    else if (token) addKey('staging.token', TOKEN_HOLDER, token);
  }

  get isEmpty(): boolean {
    return this.credentials.length === 0;
  }

  /** Every secret is compared, so the time taken does not tell which one matched. */
  holderOf(secret: string): Operator | undefined {
    return this.credentials.filter((known) => isSameSecret(secret, known.secret))[0]?.operator;
  }

  /** The names of the operators who lack a secret in `other`, or have it in another role. */
  namesMissingFrom(other: OperatorRegistry): Set<string> {
    const keyOf = ({ operator, secret }: Credential): string =>
      JSON.stringify([operator.name, operator.role, secret]);
    const kept = new Set(other.credentials.map(keyOf));
    return new Set(
      this.credentials.filter((each) => !kept.has(keyOf(each))).map(({ operator }) => operator.name),
    );
  }

  private add(credential: Credential): void {
    const duplicate = this.credentials.find(({ secret }) => secret === credential.secret);
    if (duplicate) {
      throw new SamovarError(`${credential.source} is the same as ${duplicate.source}`, {
        place: credential.place,
        remedy: 'Give each operator a secret of their own.',
      });
    }
    this.credentials.push(credential);
  }
}
