import { SamovarError } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import type { Operator } from './operator';
import { isSameSecret } from './secrets';

export const ADMIN: Operator = { name: 'admin', role: 'publisher' };
const TOKEN_HOLDER: Operator = { name: 'token', role: 'publisher' };

interface Credential {
  readonly operator: Operator;
  readonly secret: string;
  /** The configuration key that holds the secret. */
  readonly key: string;
}

/** Maps secrets to operators. A secret alone identifies its operator, so it also serves as a bearer token. */
export class OperatorRegistry {
  private readonly credentials: Credential[] = [];

  /** @throws SamovarError if a named operator has no token, or one that another has too */
  constructor(private readonly site: SiteConfig) {
    const { settings } = site;
    const { 'admin.value': adminValue, 'staging.token': token } = settings;
    const { 'admin.operators.*.token': tokens, 'admin.operators.*.role': roles } = settings;

    for (const name of roles.keys()) {
      if (tokens.has(name)) continue;
      throw this.configError(
        `admin.operators.${name}.role`,
        `the operator ${name} has no token`,
        `Set admin.operators.${name}.token.`,
      );
    }
    if (adminValue) this.credentials.push({ operator: ADMIN, secret: adminValue, key: 'admin.value' });
    for (const [name, secret] of tokens) {
      const operator = { name, role: roles.get(name) ?? 'viewer' };
      this.add({ operator, secret, key: `admin.operators.${name}.token` });
    }
    // SAMOVAR_TOKEN is also what clients send, so a shell may well hold a named operator's token in it.
    if (token && !this.holderOf(token)) {
      this.credentials.push({ operator: TOKEN_HOLDER, secret: token, key: 'staging.token' });
    }
  }

  get isEmpty(): boolean {
    return this.credentials.length === 0;
  }

  /** Every secret is compared, so the time taken does not tell which one matched. */
  holderOf(secret: string): Operator | undefined {
    return this.credentials.filter((known) => isSameSecret(secret, known.secret))[0]?.operator;
  }

  private add(credential: Credential): void {
    const duplicate = this.credentials.find(({ secret }) => secret === credential.secret);
    if (duplicate) {
      const problem = `${credential.key} is the same as ${duplicate.key}`;
      throw this.configError(credential.key, problem, 'Give each operator a secret of their own.');
    }
    this.credentials.push(credential);
  }

  private configError(key: string, problem: string, remedy: string): SamovarError {
    return new SamovarError(problem, { place: this.site.properties.get(key)?.origin, remedy });
  }
}
