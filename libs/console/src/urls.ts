export const SYSTEM_PATH = '/system';
export const CONSOLE_PATH = '/system/console';
export const LOGIN_PATH = '/system/login';
export const ASSETS_PATH = '/system/assets/';

export interface Target {
  readonly path: string;
  readonly query: URLSearchParams;
}

export function targetOf(url = '/'): Target {
  const cut = url.includes('?') ? url.indexOf('?') : url.length;
  return { path: url.slice(0, cut), query: new URLSearchParams(url.slice(cut)) };
}

export function urlOf({ path, query }: Target): string {
  return query.size > 0 ? `${path}?${query}` : path;
}

export function pageUrl(page: string, parameters: Readonly<Record<string, string>> = {}): string {
  return urlOf({ path: CONSOLE_PATH, query: new URLSearchParams({ page, ...parameters }) });
}

/**
 * Returns where to go after logging in. Only local paths are kept: browsers read `//evil.example` and
 * `/\evil.example` as other servers.
 */
export function returnUrlOf(wanted: string | null): string {
  const isLocal = wanted !== null && /^\/(?![/\\])[!-~]*$/.test(wanted);
  return isLocal && wanted !== CONSOLE_PATH && wanted !== LOGIN_PATH ? wanted : pageUrl('dashboard');
}
