import { TOKEN } from '@samovar/testing/cluster';

export const AS_OPERATOR = { headers: { authorization: `Bearer ${TOKEN}` } };

/** A template that prints `text`. */
export function printing(name: string, text: string) {
  return `<% template ${name}() %>${text}`;
}

export async function visit(server: { readonly url: string }, path: string, init?: RequestInit) {
  const response = await fetch(server.url + path, init);
  const { status, headers } = response;
  return { status, headers, release: headers.get('x-samovar-release'), body: await response.text() };
}

export async function bodyOf(...args: Parameters<typeof visit>) {
  return (await visit(...args)).body;
}

/** Every sample, by its name and labels as they are written. */
export async function scrape(opsUrl: string) {
  const lines = (await bodyOf({ url: opsUrl }, '/metrics')).matchAll(/^(samovar_.*) (\S+)$/gm);
  return Object.fromEntries([...lines].map(([, name, value]) => [name, Number(value)]));
}

export function ignoreProgress() {}
