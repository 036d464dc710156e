// Whole pages of the kind that Tea sites are made of.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TestSite, startSite, writeSite } from '@samovar/testing/hosted-site';

const BENCH = join(__dirname, '../../bench');

describe('the benchmark site, with no escaping', () => {
  let site: TestSite;
  beforeAll(async () => {
    const copy = writeSite({});
    cpSync(join(BENCH, 'site'), copy, { recursive: true });
    site = await startSite(copy, { set: { 'template.escape': 'none' } });
  });

  test.each([
    ['hello', '/hello?name=Ada'],
    ['table', '/table'],
    ['shop', '/shop'],
  ])("gives the original's bytes for %s", async (name, url) => {
    expect((await site.get(url)).body.equals(readFileSync(join(BENCH, `expected/${name}.html`)))).toBe(true);
  });
});

describe.each(['html', 'none'])('with template.escape=%s', (escape) => {
  let site: TestSite;
  beforeAll(async () => {
    const files = {
      'WEB-INF/teaservlet.properties': `
        applications {
          Door {
            class = org.teatrove.teaapps.apps.DefaultApplication
            init {
              contextClass = ./door.ts#DoorContext
              salute = Salut
            }
          }
          "Guests" { class = "./door.ts#Guests" }
        }`,
      'WEB-INF/door.ts': `
        import type { Application, ApplicationRequest, Context, ContextConfig } from 'samovar';

        export class DoorContext implements Context {
          private salute = '';
          init(config: ContextConfig) { this.salute = config.getProperties().getString('salute', 'Hi'); }
          getSalute(): string { return this.salute; }
        }

        class GuestContext {
          constructor(private readonly request: ApplicationRequest) {}
          getGuest(): string | null { return this.request.getParameter('guest') ?? this.request.getCookie('guest'); }
        }

        export class Guests implements Application {
          getContextType() { return GuestContext; }
          createContext(request: ApplicationRequest) { return new GuestContext(request); }
        }`,
      'shell.tea': `<% template shell(Map options) { ... }
        title = options['title'] ?: 'Untitled'
        %><title><% title %></title><main class="page"><% ... %></main>`,
      'welcome.tea': `<% template welcome(String name)
        call shell(##('title' : 'Welcome')) {
          salute = getSalute()
          salute ' ' (name ?: 'stranger')
        }`,
      'guest.tea': `<% template guest() %><% setContentType("text/plain") nullFormat("nobody") %>I see <% Guests.getGuest() %>.`,
      'taux.tea': `<% template taux()
        setLocale("fr", "CA")
        dateFormat("d MMMM yyyy")
        numberFormat("#0.00%")
        sold = 485.0
        offered = 7673.0
        %><H2><% currentDate() %></H2> Le taux: <% sold/offered %>`,
    };
    site = await startSite(files, { set: { 'template.escape': escape, 'template.timeZone': 'UTC' } });
  });

  test('a layout takes a map and a block, which greets by a parameter and a function', async () => {
    expect(await site.text('/welcome?name=Zo%C3%AB')).toBe(
      '<title>Welcome</title><main class="page">Salut Zoë</main>',
    );
    expect(await site.text('/welcome')).toContain('>Salut stranger<');
  });

  test('a context made for each request knows its visitor', async () => {
    expect(await site.text('/guest?guest=Ada')).toBe('I see Ada.');
    expect(await site.text('/guest', { headers: { cookie: 'guest=Bo' } })).toBe('I see Bo.');
    expect(await site.text('/guest')).toBe('I see nobody.');
  });

  test('dates and numbers are written as in Quebec', async () => {
    jest.useFakeTimers({ now: Date.UTC(2000, 6, 16, 12), advanceTimers: true });
    try {
      expect(await site.text('/taux')).toBe('<H2>16 juillet 2000</H2> Le taux: 6,32%');
    } finally {
      jest.useRealTimers();
    }
  });
});
