import { ReleaseRefused } from '@samovar/host';
import type { ApplicationConfig } from '@samovar/sdk';
import { type TestSite, startSite, templates, writeSite } from '@samovar/testing/hosted-site';

const CODE = `
import type { ApplicationConfig, ApplicationRequest, ApplicationResponse, ContextConfig, PluginConfig, int } from 'samovar';

const pause = () => new Promise((resolve) => setTimeout(resolve, 1));

export class Store {
  private config!: PluginConfig;
  async init(config: PluginConfig) {
    this.config = config;
    config.getPluginContext().addPluginListener({ pluginAdded: (_plugin, name) => config.getLog().info('added ' + name) });
    await pause();
    config.getLog().info('init Store');
  }
  getName() { return 'Shelf'; }
  word() { return this.config.getProperties().getString('word', 'none'); }
  destroy() { this.config.getLog().info('destroy Store'); }
}

export class Faulty {
  init() { throw new Error('no disk'); }
}

export class Greeting {
  private text = '';
  private calls = 0;
  async init(config: ContextConfig) {
    await pause();
    const properties = config.getProperties();
    this.text = [properties.getString('greeting'), properties.getString('brand'), config.getPlugin<Store>('Shelf')?.word(), config.getPlugin('Faulty')].join();
    config.getLog().info('init Greeting');
  }
  greet(): string { return this.text; }
  count(): int { return ++this.calls; }
}

export class Visit {
  constructor(private request: ApplicationRequest, private response: ApplicationResponse, private serial: number) {}
  greet(): string { return this.request.getParameter('name') + '#' + this.serial; }
  leave(): void { try { this.response.sendRedirect('/out'); } catch {} }
}

export class Visits {
  private config!: ApplicationConfig;
  private made = 0;
  init(config: ApplicationConfig) {
    this.config = config;
    config.getProperties().getInt('size', 1);
    config.getLog().info('init Visits');
  }
  createContext(request: ApplicationRequest, response: ApplicationResponse) { return new Visit(request, response, ++this.made); }
  getAdminLinks() { return { name: 'Visits', links: [{ title: 'Today', template: 'admin.today' }] }; }
  async destroy() {
    await pause();
    this.config.getLog().info('destroy Visits');
    throw new Error('stuck');
  }
}

class Account {
  constructor(private user: string | null, private serial: number) {}
  getAccount(): string { return this.user + '#' + this.serial; }
}

export class Accounts {
  private made = 0;
  async createContext(request: ApplicationRequest) {
    await pause();
    if (request.getParameter('down')) throw new Error('no accounts today');
    return new Account(request.getParameter('user'), ++this.made);
  }
}

export class Ported {
  getContextType() { return Own; }
  getContext(): unknown { return new Own(); }
}

export class Own {
  twice(n: int): int { return n * 2; }
}

export class Money {
  static readonly SIGN: string = '€';
  static format(cents: int): string { return (cents / 100).toFixed(2); }
}
`;

const CONFIGURATION = `
brand = Acme
greeting = Hello
template.imports = ./app.ts
plugins {
  Store { class = "./app.ts#Store"
          init.word = tea }
  Faulty.class = "./app.ts#Faulty"
}
applications {
  Greeting { class = org.teatrove.teaapps.apps.DefaultApplication
             init.contextClass = "./app.ts#Greeting"
             init.greeting = Hola }
  Visits-2 { class = "./app.ts#Visits" }
  Own.class = "./app.ts#Own"
  Accounts.class = "./app.ts#Accounts"
  Ported.class = "./app.ts#Ported"
  Legacy.class = com.example.LegacyApplication
  Cookies { class = org.teatrove.teaapps.apps.CookieApplication
            init.path = /shop }
}
`;

let root: string;
let site: TestSite;
const messagesOf = ({ lines }: TestSite) => lines.map(({ message }) => message);

beforeAll(async () => {
  root = writeSite({
    'WEB-INF/app.ts': CODE,
    'WEB-INF/teaservlet.properties': CONFIGURATION,
    ...templates({
      shared: "greet() ' ' count()",
      visit: "Visits.greet() ' ' Visits.greet()",
      account: "getAccount() ' ' getAccount()",
      ported: 'Ported.twice(21)',
      leave: "Visits.leave() 'secret'",
      statics: "twice(4) ' ' Money.SIGN Money.format(250)",
      'bake(String v)': `setCookie('a', v, 60) setCookie('b', v, -1, 'example.com', '', true) clearCookie('c')
        d = createCookie('d', 'x', 5); d.setHttpOnly(true) setCookie(d)`,
      taste: "getCookie('a').value ' ' getCookie('b', true).value ' ' (getCookie('z') == null)",
    }),
  });
  site = await startSite(root);
});

test('plugins start before applications, each in order, and stop after them', async () => {
  const own = await startSite(root);
  await Promise.all([own.host.stop(), own.host.stop()]);
  expect(messagesOf(own)).toEqual([
    'init Store',
    'added Store',
    'added Shelf',
    'the plugin Faulty did not start: no disk',
    'init Greeting',
    'init Visits',
    expect.stringMatching(/^the application Legacy is skipped.*A Java class cannot run here/),
    'destroy Visits',
    'the application Visits-2 did not stop cleanly: stuck',
    'destroy Store',
  ]);
});

test("DefaultApplication shares one context, which sees its own keys over the site's, and plugins", async () => {
  expect([await site.text('/shared'), await site.text('/shared')]).toEqual([
    'Hola,Acme,tea, 1',
    'Hola,Acme,tea, 2',
  ]);
});

test('a context is made once for each request that uses it', async () => {
  const own = await startSite(root);
  await own.text('/shared');
  expect([await own.text('/visit?name=a'), await own.text('/visit?name=b')]).toEqual(['a#1 a#1', 'b#2 b#2']);
});

test('a context may be made asynchronously, and is still made once', async () => {
  expect(await site.text('/account?user=Ada')).toBe('Ada#1 Ada#1');
  expect((await site.get('/account?down=yes')).fault?.message).toContain('no accounts today');
});

test('getContextType declares the functions of a context that has no type of its own', async () => {
  expect(await site.text('/ported')).toBe('42');
});

test('a context can end the request, even if it swallows the exception', async () => {
  expect(await site.get('/leave')).toMatchObject({ status: 302, text: '' });
});

test('an application can be its own context, and an imported module gives statics', async () => {
  expect(await site.text('/statics')).toBe('8 €2.50');
});

test('admin links are listed with their application', () => {
  expect(site.host.adminLinks()).toEqual([
    { application: 'Visits-2', name: 'Visits', links: [{ title: 'Today', template: 'admin.today' }] },
  ]);
});

test('the cookie application sets host-only cookies whose values stay values', async () => {
  expect((await site.get('/bake?v=x;é')).headers['set-cookie']).toEqual([
    'a=x%3B%C3%A9; Max-Age=60; Path=/shop',
    'b=eDvDqQ==; Domain=example.com; Path=/shop',
    'c=; Max-Age=0; Path=/shop',
    'd=x; Max-Age=5; Path=/shop; HttpOnly',
  ]);
  expect(await site.text('/taste', { headers: { cookie: 'a=1; a=2; b=eDvDqQ==' } })).toBe('1 x;é true');
});

test("an application's log keys silence it alone", async () => {
  const quiet = await startSite(root, { set: { 'applications.Greeting.log.info': 'false' } });
  expect(messagesOf(quiet).filter((message) => message.startsWith('init'))).toEqual([
    'init Store',
    'init Visits',
  ]);
});

test('a failed init stops the start, and what had started', async () => {
  const stopped: string[] = [];
  const applications = new Map([
    ['First', { destroy: () => void stopped.push('First') }],
    [
      'Second',
      { init: () => Promise.reject(new Error('no luck')), destroy: () => void stopped.push('Second') },
    ],
  ]);
  await expect(startSite({}, { applications })).rejects.toThrow(
    'the application Second did not start: no luck',
  );
  expect(stopped).toEqual(['First']);
});

test("a failed init names the line of the application's own code", async () => {
  const files = {
    'WEB-INF/teaservlet.properties': 'applications.A.class = ./a.ts#A',
    'WEB-INF/a.ts': "export class A {\n  init() {\n    JSON.parse('{');\n  }\n}",
  };
  await expect(startSite(files)).rejects.toThrow(/a\.ts:3: the application A did not start: /);
});

test('a bad value is reported with its place', async () => {
  await expect(startSite(root, { set: { 'applications.Visits-2.init.size': 'big' } })).rejects.toThrow(
    '--set: size must be a whole number',
  );
});

test('an application whose class is missing is logged and skipped, unless it is required', async () => {
  const files = { 'WEB-INF/teaservlet.properties': '\napplications.Guard.class = "./gaurd.ts#Guard"' };
  const report = /teaservlet\.properties:2.*cannot find the module "\.\/gaurd\.ts"/;
  expect((await startSite(files)).lines).toMatchObject([
    { level: 'error', message: expect.stringMatching(report) },
  ]);
  await expect(startSite(files, { set: { 'applications.Guard.required': 'true' } })).rejects.toThrow(report);
});

test('an application whose module is there but fails to load stops the start', async () => {
  const files = {
    'WEB-INF/teaservlet.properties': 'applications.Guard.class = "./guard.js#Guard"',
    'WEB-INF/guard.js': "import './not-installed.js'; export class Guard {}",
  };
  await expect(startSite(files)).rejects.toThrow('cannot load this module');
});

test('routes cannot be added once the site runs', async () => {
  let kept!: ApplicationConfig;
  await startSite({}, { applications: new Map([['Late', { init: (config) => void (kept = config) }]]) });
  expect(() => kept.getRoutes().get('/late', () => ({ status: 204 }))).toThrow('comes too late');
});

test('a release that needs a function which this host lacks is refused with its name', async () => {
  const bare = await startSite({});
  const release = await site.build();
  expect(() => bare.host.load(release)).toThrow(ReleaseRefused);
  expect(() => bare.host.load(release)).toThrow(/Cookies\.|Greeting\./);
});
