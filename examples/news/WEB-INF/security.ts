import { randomBytes } from 'node:crypto';
import type { Application, ApplicationConfig, ApplicationRequest, Filter } from 'samovar';

/** Lets a browser run only the scripts that carry this response's nonce. */
export class Security implements Application {
  init(config: ApplicationConfig): void {
    config.getRoutes().filter('/*', setHeaders, { notFound: true });
  }

  createContext(request: ApplicationRequest) {
    return {
      /**
       * The value for the `nonce` attribute of a script.
       * @query
       */
      getNonce: (): string | null => request.getAttribute<string>('nonce'),
    };
  }
}

const setHeaders: Filter = (request, response, next) => {
  const nonce = randomBytes(16).toString('base64url');
  request.setAttribute('nonce', nonce);
  const policy = [
    "default-src 'self'",
    `script-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ];
  response.setHeader('Content-Security-Policy', policy.join('; '));
  response.setHeader('Referrer-Policy', 'same-origin');
  return next();
};
