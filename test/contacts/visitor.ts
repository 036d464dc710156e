import path from 'node:path';

export const CONTACTS = path.resolve(__dirname, '../../examples/contacts');

/** A browser's cookies and forms, with each request going to the next of `servers`. */
export class Visitor {
  cookie = '';
  private token = '';
  private turn = 0;

  constructor(private readonly servers: readonly string[]) {}

  get(target: string) {
    return this.send(target, {});
  }

  /** Sends the CSRF token of the last page that had one. */
  post(target: string, fields: Record<string, string> = {}) {
    return this.send(target, { method: 'POST', body: new URLSearchParams({ _csrf: this.token, ...fields }) });
  }

  async enter(form: '/register' | '/login', username: string, password = 'correct horse') {
    await this.get(form);
    return this.post(form, { username, password });
  }

  /** The names in the list, each with the path of its own page. */
  async contacts(query = '') {
    const { text } = await this.get(`/contacts?${new URLSearchParams({ q: query })}`);
    const rows = text.matchAll(/<strong>(.*?)<\/strong>.*?href="(\/contacts\/\d+)"/gs);
    return new Map([...rows].map(([, name, page]) => [name!, page!]));
  }

  private async send(target: string, init: RequestInit) {
    const server = this.servers[this.turn++ % this.servers.length];
    const response = await fetch(server + target, {
      ...init,
      redirect: 'manual',
      headers: { cookie: this.cookie },
    });
    const text = await response.text();
    this.cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? this.cookie;
    this.token = /name="_csrf" value="([^"]+)"/.exec(text)?.[1] ?? this.token;
    return { status: response.status, location: response.headers.get('location'), text };
  }
}
