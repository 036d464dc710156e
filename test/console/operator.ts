import { parse } from 'parse5';
import { eventually } from '@samovar/testing/waiting';

/** An operator without a browser: it keeps cookies by their paths, and follows no redirect by itself. */
export class Operator {
  private readonly cookies = new Map<string, { value: string; path: string }>();

  constructor(
    private readonly url: string,
    private readonly headers: Record<string, string> = {},
  ) {}

  static async loggedIn(url: string, secret: string) {
    const operator = new Operator(url);
    expect((await operator.post('/system/login', { secret })).status).toBe(303);
    return operator;
  }

  cookiesFor(path: string) {
    const sent = [...this.cookies].filter(([, cookie]) => path.startsWith(cookie.path));
    return sent.map(([name, { value }]) => `${name}=${value}`).join('; ');
  }

  async get(path: string, { headers, ...rest }: RequestInit = {}) {
    const response = await fetch(this.url + path, {
      redirect: 'manual',
      headers: { cookie: this.cookiesFor(path), ...this.headers, ...headers },
      ...rest,
    });
    for (const cookie of response.headers.getSetCookie()) {
      const [, name, value, path] = /^([^=]+)=([^;]*).*Path=([^;]+)/.exec(cookie)!;
      this.cookies.set(name, { value, path });
    }
    const html = await response.text();
    const { status, headers: received } = response;
    return { status, headers: received, location: received.get('location'), html, text: textOf(html) };
  }

  post(path: string, form: Record<string, string>, headers?: Record<string, string>) {
    return this.get(path, { method: 'POST', body: new URLSearchParams(form), headers });
  }

  page(query: string) {
    return this.get(`/system/console?page=${query}`);
  }

  async csrfToken() {
    return /name="_csrf" value="([^"]*)"/.exec((await this.page('audit')).html)![1];
  }

  /** Sends one of the console's forms, and gives the page that shows how it ended. */
  async act(action: string, form: Record<string, string> = {}) {
    const sent = await this.post(`/system/console/${action}`, { _csrf: await this.csrfToken(), ...form });
    if (!sent.location) return sent;
    return eventually(async () => {
      const page = await this.get(sent.location!);
      expect(page.html).not.toContain('id="progress"');
      return page;
    });
  }
}

/** What a reader sees of a page's `main`, with each run of space as one. */
function textOf(html: string) {
  const textIn = (node): string =>
    node.nodeName === '#text'
      ? node.value
      : (node.childNodes ?? []).map(textIn).join('') +
        (/^(td|th|li|p|div|dt|h\d)$/.test(node.nodeName) ? ' ' : '');
  const main = /<main[^>]*>(.*)<\/main>/s.exec(html)?.[1] ?? html;
  return textIn(parse(main)).replace(/\s+/g, ' ');
}
