import { type SiteConfig, settingsWithoutSite } from '@samovar/config';
import { AccessControl } from './access-control';

function accessWith(set: Record<string, string>) {
  return new AccessControl({
    settings: settingsWithoutSite({ set, env: {} }),
    properties: new Map(),
  } as SiteConfig);
}

const LIMITED = { 'admin.value': 'right', 'admin.login.attempts': '2', 'admin.login.window': '10s' };

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

test.each([
  ['a', { name: 'admin', role: 'publisher' }],
  ['t', { name: 'token', role: 'publisher' }],
  ['p', { name: 'pat', role: 'publisher' }],
  ['v', { name: 'val', role: 'viewer' }],
  ['', null],
  ['A', null],
  ['aa', null],
])('the secret %j is held by %j', (secret, operator) => {
  const access = accessWith({
    'admin.value': 'a',
    'staging.token': 't',
    'admin.operators.pat.token': 'p',
    'admin.operators.pat.role': 'publisher',
    'admin.operators.val.token': 'v',
  });
  expect(access.authenticate(secret, '::1')).toEqual(operator);
});

test("a viewer's token in SAMOVAR_TOKEN does not make them a publisher", () => {
  const access = accessWith({ 'staging.token': 'v', 'admin.operators.val.token': 'v' });
  expect(access.authenticate('v', '::1')).toEqual({ name: 'val', role: 'viewer' });
});

test('an empty secret opens nothing', () => {
  const access = accessWith({ 'admin.key': 'enter', 'admin.value': '', 'admin.operators.val.token': '' });
  expect([access.hasTokens, access.authenticate('', '::1')]).toEqual([false, null]);
  expect(access.redeemTicket('', '::1').verdict).toBe('refused');
});

test.each([
  [{ 'admin.operators.pat.role': 'viewer' }, 'the operator pat has no token'],
  [
    { 'admin.value': 's', 'admin.operators.pat.token': 's' },
    'admin.operators.pat.token is the same as admin.value',
  ],
])('%j is refused', (set, message) => {
  expect(() => accessWith(set)).toThrow(message);
});

test('an address may try again as its failures leave the window', () => {
  const access = accessWith(LIMITED);
  access.logIn('wrong', '192.0.2.1');
  jest.advanceTimersByTime(4000);
  // A success forgives nothing, or a viewer could guess for ever.
  access.logIn('right', '192.0.2.1');
  access.logIn('wrong', '192.0.2.1');
  expect(access.logIn('right', '192.0.2.1')).toEqual({ verdict: 'throttled', retryAfterSeconds: 6 });
  jest.advanceTimersByTime(6000);
  expect(access.logIn('right', '192.0.2.1').verdict).toBe('admitted');
});

test.each([
  ['192.0.2.1', '::ffff:192.0.2.1', 'throttled'],
  ['192.0.2.1', '192.0.2.2', 'admitted'],
  ['2001:db8::1', '2001:0db8:0:0:ffff::2', 'throttled'],
  ['2001:db8::1', '2001:db8::1:0:0:0:1', 'admitted'],
])('after failures from %s, %s is %s', (guesser, other, verdict) => {
  const access = accessWith(LIMITED);
  access.logIn('wrong', guesser);
  access.logIn('wrong', guesser);
  expect(access.logIn('right', other).verdict).toBe(verdict);
});

test('failures at the control API do not close the console', () => {
  const access = accessWith(LIMITED);
  access.authenticate('wrong', '::1');
  access.authenticate('another', '::1');
  expect(() => access.authenticate('right', '::1')).toThrow('Try again in 10 s');
  expect(access.logIn('right', '::1').verdict).toBe('admitted');
});

test('a stale token, however often it is sent, does not lock out a right one', () => {
  const access = accessWith(LIMITED);
  for (let call = 0; call < 5; call++) expect(access.authenticate('stale', '::1')).toBeNull();
  expect(access.authenticate('right', '::1')).toMatchObject({ name: 'admin' });
});

test('a session ends when its time is up', () => {
  const { sessions } = accessWith({ 'admin.session.timeout': '1h' });
  const session = sessions.open({ name: 'val', role: 'viewer' });
  jest.advanceTimersByTime(3_599_999);
  expect([sessions.find(session.id), sessions.findForPreview(session.previewId)]).toEqual([session, session]);
  jest.advanceTimersByTime(1);
  expect([sessions.find(session.id), sessions.findForPreview(session.previewId)]).toEqual([
    undefined,
    undefined,
  ]);
});
