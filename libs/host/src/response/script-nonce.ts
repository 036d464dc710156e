import type { Response } from './response';

/** Of the directives that can govern a script element, the first that a policy has is the one that does. */
const DIRECTIVES = ['script-src-elem', 'script-src', 'default-src'];

/** The nonce with which the response's Content-Security-Policy lets a script element run, if it has one. */
export function scriptNonceOf(response: Response): string | undefined {
  const directives = (response.getHeader('content-security-policy') ?? '').split(';');
  const governing = DIRECTIVES.flatMap((name) =>
    directives.filter((directive) => directive.trim().toLowerCase().startsWith(`${name} `)),
  )[0];
  return governing?.match(/'nonce-([\w+/=-]+)'/)?.[1];
}
