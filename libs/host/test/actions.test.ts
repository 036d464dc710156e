import { connect } from 'node:net';
import { type Action, type Filter, Html } from '@samovar/sdk';
import { type Options, type TestSite, form, startSite, templates } from '@samovar/testing/hosted-site';

const PAGES = {
  ...templates({
    'show(String name, Integer n)': "name ' ' n ' ' getRequest().attributes['note'] ' ' getRequest().method",
    'admin/index': "'dashboard'",
    'admin/users': "'users of ' getRequest().remoteUser",
    'feed/xml': "'feed'",
    'plain(String s)': "setContentType('text/plain') s",
    away: "sendRedirect('/elsewhere')",
    broken: "throwTemplateException('no')",
    'include(String path)': 'insertPath(path)',
  }),
  'public/site.css': 'a {}',
};

const OPEN = { csrf: false };
const withRoutes = (routes: Options['routes'], set?: Options['set']) => startSite(PAGES, { routes, set });
const echo =
  (label: string): Action =>
  ({ params }) => ({ body: `${label} ${JSON.stringify(params)}` });

describe('patterns', () => {
  let site: TestSite;
  beforeAll(async () => {
    site = await withRoutes((routes) => {
      for (const pattern of [
        '/files/*',
        '*.perform',
        '/:page',
        '/contacts/:id',
        '/contacts/new',
        '/contacts/:id/:tab',
      ]) {
        routes.get(pattern, echo(pattern));
      }
      routes.put('/contacts/:id', echo('put'), OPEN);
      routes.delete(
        '/contacts/:id',
        (request) => ({ body: `${request.getMethod()} ${request.params.id}` }),
        OPEN,
      );
      routes.post('/admin/users', echo('post'), OPEN);
      routes.all('/any/thing', echo('all'), OPEN);
      routes.get('/any/thing', echo('get'));
    });
  });

  test.each([
    ['/contacts/new', '/contacts/new {}'],
    ['/contacts/7/', '/contacts/:id {"id":"7"}'],
    ['/contacts/a%2Fb%20c/notes', '/contacts/:id/:tab {"id":"a/b c","tab":"notes"}'],
    ['/files', '/files/* {"*":""}'],
    ['/files/a/b.perform', '/files/* {"*":"a/b.perform"}'],
    ['/x/y/save.perform', '*.perform {"*":"x/y/save"}'],
    ['/show', '/:page {"page":"show"}'],
    ['/site.css', 'a {}'],
    ['/admin/users', 'users of null'],
    ['/any/thing', 'get {}'],
  ])('GET %s runs %s', async (url, text) => {
    expect(await site.text(url)).toBe(text);
  });

  test('each method has its action, also from a form', async () => {
    expect(await site.text('/contacts/7', { method: 'PUT' })).toBe('put {"id":"7"}');
    expect(await site.text('/contacts/7', form('_method=delete'))).toBe('DELETE 7');
    expect(site.reports.at(-1)).toMatchObject({
      kind: 'action',
      action: 'DELETE /contacts/:id',
      template: null,
    });
    expect(await site.text('/contacts/7?_method=DELETE')).toBe('/contacts/:id {"id":"7"}');
    expect(await site.text('/admin/users', form(''))).toBe('post {}');
    expect(await site.text('/any/thing', { method: 'PATCH' })).toBe('all {}');
    expect(await site.get('/contacts/7', form('_method=GET'))).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, PUT, DELETE' },
    });
  });

  test('a template that an action stands in front of cannot be posted to', async () => {
    expect(await site.status('/show', form(''))).toBe(405);
  });

  test.each([
    [['contacts'], 'is not a URL pattern'],
    [['/a/*/b'], 'is not a URL pattern'],
    [['/:a/:a'], 'names a parameter twice'],
    [['/a/:x', '/a/:y'], 'GET /a/:y is already taken by GET /a/:x of Web'],
  ])('%j stops the start', async (patterns, message) => {
    await expect(
      withRoutes((routes) => patterns.forEach((pattern) => routes.get(pattern, echo('')))),
    ).rejects.toThrow(message);
  });
});

describe('answers', () => {
  let action: Action;
  let site: TestSite;
  beforeAll(async () => {
    site = await withRoutes(
      (routes) => routes.all('/do', (request, response) => action(request, response), OPEN),
      {
        'server.contextPath': '/app',
        'limits.wallTime': '300ms',
      },
    );
  });
  const run = (given: Action, method = 'GET') => ((action = given), site.get('/app/do?n=5', { method }));
  const type = (essence: string) => ({ 'content-type': expect.stringContaining(essence) });

  test.each([
    [
      { forward: 'show', args: { name: '<' }, attributes: { note: 1 }, status: 422 },
      { status: 422, text: '&lt; null 1 GET' },
    ],
    [{ forward: 'show', args: { name: new Html('<b>') } }, { text: '<b> null null GET' }],
    [{ redirect: '/next' }, { status: 302, headers: { location: '/app/next' } }],
    [
      { redirect: 'https://example.org/', status: 301 },
      { status: 301, headers: { location: 'https://example.org/' } },
    ],
    [{ json: { n: 1n } }, { text: '{"n":"1"}', headers: type('application/json') }],
    [{ body: '<b>' }, { text: '<b>', headers: type('text/plain') }],
    [{ body: new Html('<b>') }, { text: '<b>', headers: type('text/html') }],
    [{ body: Uint8Array.of(65) }, { text: 'A', headers: type('application/octet-stream') }],
    [
      { body: 'a,b', contentType: 'text/csv', status: 201 },
      { status: 201, headers: type('text/csv') },
    ],
    [
      { error: 404, message: 'No such contact' },
      { status: 404, text: expect.stringContaining('No such contact') },
    ],
    [{ status: 204 }, { status: 204, text: '' }],
  ])('answer %#', async (answer, page) => {
    expect(await run(() => answer)).toMatchObject(page);
  });

  test('a redirect after a change is a 303', async () => {
    expect((await run(() => ({ redirect: '/' }), 'DELETE')).status).toBe(303);
  });

  test.each([
    [
      () => ({ forward: 'shov' }),
      'the action * /do forwards to the template "shov", which is not in this release. Did you mean show?',
    ],
    [() => undefined as never, 'the action * /do gave no answer'],
    [() => Promise.reject(new Error('secret')), 'secret'],
    [() => new Promise<never>(() => undefined), 'the request took over 300 ms'],
  ])('failure %# is a 500 with its cause in the log', async (failing, message) => {
    const page = await run(failing);
    expect(page.status).toBe(500);
    expect(page.text).not.toContain(message);
    expect(site.lines.at(-1)?.message).toContain(message);
  });

  test('catching a redirect does not undo it', async () => {
    const page = await run((_request, response) => {
      try {
        return response.sendRedirect('/login');
      } catch {
        return { body: 'secret' };
      }
    });
    expect(page).toMatchObject({ status: 302, text: '' });
  });

  test('cookies are safe by default and come back as they were set', async () => {
    const set = await run((_request, response) => (response.setCookie('a', 'x; é'), { status: 204 }));
    expect(set.headers['set-cookie']).toEqual(['a=x%3B%20%C3%A9; Path=/app; HttpOnly; SameSite=Lax']);
    action = (request) => ({ json: request.getCookie('a') });
    expect(await site.text('/app/do', { headers: { cookie: 'a=x%3B%20%C3%A9' } })).toBe('"x; é"');
  });
});

describe('filters', () => {
  test('run in order around templates and actions, and see the outcome', async () => {
    const seen: string[] = [];
    const tracing =
      (name: string): Filter =>
      async (_request, response, next) => {
        seen.push(name);
        await next();
        seen.push(`${name} ${response.getStatus()}`);
        response.addHeader('X-Passed', name);
      };
    const site = await withRoutes((routes) => {
      routes.filter('/*', tracing('outer'));
      routes.filter('/admin/*', tracing('admin'));
      routes.filter('/*', tracing('inner'));
      routes.get('/go', () => (seen.push('action'), { forward: 'away' }));
    });
    expect((await site.get('/admin/')).headers['x-passed']).toBe('inner, admin, outer');
    seen.length = 0;
    expect((await site.get('/go')).headers['x-passed']).toBe('inner, outer');
    expect(seen).toEqual(['outer', 'inner', 'action', 'inner 302', 'outer 302']);
  });

  test('no spelling of a URL slips past one', async () => {
    const site = await withRoutes((routes) => {
      const guard: Filter = (request, _response, next) => {
        request.setRemoteUser(request.getParameter('user'));
        return request.getRemoteUser() ? next() : { error: 401 };
      };
      for (const pattern of ['/admin/*', '*.xml', '/files/secret/*']) routes.filter(pattern, guard);
      routes.get('/files/*', echo('file'));
    });
    const urls = [
      '/admin/users',
      '/admin.users',
      '//admin/users',
      '/%61dmin%2Fusers',
      '/admin%2Eusers',
      '/admin.index',
      '/admin/',
    ];
    for (const url of [...urls, '/feed.xml', '/feed/xml', '/files/secret%2Fa', '/files//secret/a']) {
      expect([url, await site.status(url)]).toEqual([url, 401]);
    }
    expect(await site.status('/files/a/%2e%2e/secret/a')).toBe(404);
    expect(await site.status('/include?path=/admin.users')).toBe(500);
    expect(await site.text('/admin.users?user=ada')).toBe('users of ada');
  });

  describe('one filter', () => {
    let filter: Filter;
    let site: TestSite;
    beforeAll(
      async () => (site = await withRoutes((routes) => routes.filter('/*', (...args) => filter(...args)))),
    );
    const run = (given: Filter, url: string) => ((filter = given), site.get(url));

    test('that turns plain text into HTML gets it escaped', async () => {
      const page = await run(
        (_request, response, next) => next().then(() => response.setContentType('text/html')),
        '/plain?s=<',
      );
      expect(page.text).toBe('&lt;');
    });

    test('may answer in place of a fault or a redirect, but cannot hide a fault', async () => {
      const mended = await run(
        (_request, _response, next) => next().catch(() => ({ body: 'mended' })),
        '/broken',
      );
      expect(mended).toMatchObject({ status: 200, text: 'mended' });
      const replaced = await run(
        (_request, _response, next) => next().then(() => ({ body: 'stay' })),
        '/away',
      );
      expect([replaced.status, replaced.headers.location]).toEqual([200, undefined]);
      expect(
        (await run((_request, _response, next) => next().catch(() => undefined), '/broken')).status,
      ).toBe(500);
    });

    test('that forgets to wait still gets the page; one that forgets to go on is a fault', async () => {
      expect((await run((_request, _response, next) => void next(), '/plain?s=a')).text).toBe('a');
      expect((await run(() => undefined, '/plain')).fault?.message).toBe(
        'the filter /* of Web neither answered nor called next()',
      );
      expect(
        (await run((_request, _response, next) => next().then(next), '/plain')).fault?.message,
      ).toContain('twice');
    });
  });
});

describe('bodies', () => {
  let origin: string;
  let port: number;
  beforeAll(async () => {
    const limits = {
      'limits.bodySize': '1kB',
      'limits.uploadSize': '8kB',
      'limits.parameters': '5',
      'limits.bodyTime': '1s',
    };
    const site = await withRoutes((routes) => {
      routes.post('/json', (request) => ({ json: request.getJson() }), OPEN);
      routes.put(
        '/upload',
        (request) => {
          const files = request
            .getFiles('photo')
            .map(({ filename, contentType, bytes }) => [filename, contentType, bytes.length]);
          return { json: [request.getParameterValues('name'), files] };
        },
        OPEN,
      );
    }, limits);
    port = await site.listen();
    origin = `http://127.0.0.1:${port}`;
  });
  const post = (url: string, body: BodyInit, type?: string) =>
    fetch(origin + url, { method: 'POST', body, headers: type ? { 'content-type': type } : {} });
  const multipart = (fields: Record<string, string>, size = 0) => {
    const data = new FormData();
    for (const [name, value] of Object.entries(fields)) data.append(name, value);
    if (size > 0) data.append('photo', new Blob([Buffer.alloc(size)], { type: 'image/png' }), '../Zoë.png');
    return data;
  };
  /** The start of the answer to bytes that may stop short of a whole request. */
  const firstAnswer = (bytes: string) =>
    new Promise<string>((resolve) => {
      const socket = connect(port, '127.0.0.1', () => socket.write(bytes));
      socket.once('data', (data) => (resolve(data.toString().slice(0, 12)), socket.destroy()));
    });

  test('a multipart form has fields and files, for actions and templates', async () => {
    const upload = await post('/upload?name=q', multipart({ name: 'Zoë', _method: 'PUT' }, 4000));
    expect(await upload.json()).toEqual([['q', 'Zoë'], [['Zoë.png', 'image/png', 4000]]]);
    expect(await (await post('/show', multipart({ name: 'Ada', n: '3' }))).text()).toBe('Ada 3 null POST');
  });

  test('JSON is parsed, without a way to a prototype', async () => {
    const response = await post(
      '/json',
      '\ufeff{"a":["[[[\\""],"__proto__":{"admin":true}}',
      'application/json',
    );
    expect(await response.text()).toBe('{"a":["[[[\\""]}');
  });

  test.each([
    ['malformed JSON', '/json', '{"a":', 'application/json', 400],
    ['deep JSON', '/json', '['.repeat(65) + ']'.repeat(65), 'application/json', 400],
    ['a form where JSON is wanted', '/json', 'a=1', 'application/x-www-form-urlencoded', 415],
    ['a large form', '/show', `a=${'x'.repeat(3_000_000)}`, 'application/x-www-form-urlencoded', 413],
    ['too many fields', '/show', 'a&a&a&a&a&a', 'application/x-www-form-urlencoded', 400],
    ['a large upload', '/show', multipart({}, 9000), undefined, 413],
    ['a large field', '/show', multipart({ a: 'x'.repeat(2000) }), undefined, 413],
    ['too many parts', '/show', multipart({ a: '', b: '', c: '', d: '', e: '', f: '' }), undefined, 400],
    ['no boundary', '/show', 'x', 'multipart/form-data', 400],
    ['no parts', '/show', 'x', 'multipart/form-data; boundary=b', 400],
    [
      'a cut file',
      '/show',
      '--b\r\nContent-Disposition: form-data; name="a"; filename="f"\r\n\r\nx',
      'multipart/form-data; boundary=b',
      400,
    ],
  ])('%s is refused', async (_name, url, body, type, status) => {
    expect((await post(url, body, type)).status).toBe(status);
  });

  test.each([
    ['announced as too large', 'Content-Length: 999999999\r\n\r\n', 413],
    ['too large so far', `Transfer-Encoding: chunked\r\n\r\n800\r\n${'x'.repeat(0x800)}\r\n`, 413],
    ['stalled', 'Content-Length: 10\r\n\r\nabc', 408],
  ])('a body that is %s is refused before it ends', async (_name, rest, status) => {
    expect(await firstAnswer(`POST /show HTTP/1.1\r\nHost: x\r\n${rest}`)).toBe(`HTTP/1.1 ${status}`);
  });
});
