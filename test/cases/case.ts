/** A small site, a request to it, and what must come of them. README.md explains each key. */
export interface Case {
  name: string;
  page?: string;
  app?: string;
  files?: Record<string, string | { hex: string }>;
  set?: Record<string, unknown>;
  path?: string;
  query?: Record<string, string>;
  headers?: Record<string, string>;
  form?: string;
  expect: { check?: 'none' | 'warning' | 'error'; says?: string | string[] } & Record<string, unknown>;
}
