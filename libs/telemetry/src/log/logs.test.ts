import { settingsWithoutSite } from '@samovar/config';
import { type LogEvent, Logs } from './logs';

function open(set: Record<string, string> = {}, isTTY = false) {
  const written: string[] = [];
  const destination = { isTTY, write: (line: string) => written.push(line) };
  const logs = new Logs(settingsWithoutSite({ set }), { fields: { worker: 2 }, destination });
  return { logs, written, lines: () => written.map((line) => JSON.parse(line)) };
}

test('a line is JSON, and its message and fields cannot pass for its own', () => {
  const { logs, lines } = open();
  logs.log.warn('100%s\n{"level":"error"}', { release: 'abc', level: 'mine', size: 10n });
  expect(lines()).toEqual([
    {
      level: 'warn',
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      worker: 2,
      release: 'abc',
      _level: 'mine',
      size: 10,
      msg: '100%s\n{"level":"error"}',
    },
  ]);
});

test.each([
  [{}, {}, ['info', 'warn', 'error']],
  [{ 'log.debug': 'true', 'log.warn': 'false' }, {}, ['debug', 'info', 'error']],
  [{ 'log.enabled': 'false' }, {}, []],
  [{}, { debug: true, error: false }, ['debug', 'info', 'warn']],
  [{ 'log.enabled': 'false' }, { enabled: true }, ['info', 'warn', 'error']],
])('with the keys %j, a component with %j logs %j', (set, own, expected) => {
  const { logs, lines } = open(set);
  const log = logs.componentLog('Shop', new Map(Object.entries(own)));
  for (const level of ['debug', 'info', 'warn', 'error'] as const) log[level]('text');
  expect(lines()).toMatchObject(expected.map((level) => ({ level, component: 'Shop' })));
});

test('an error gives its stack, its causes only with log.fullStackTrace, and nothing else', () => {
  const err = Object.assign(new Error('outer', { cause: new Error('inner') }), { password: 'hunter2' });
  const [short, full] = [open(), open({ 'log.fullStackTrace': 'true' })];
  for (const { logs } of [short, full]) logs.log.error('failed', { err });
  expect(short.lines()[0].err).toEqual({ type: 'Error', message: 'outer', stack: err.stack });
  expect(full.lines()[0].err.stack).toContain('caused by Error: inner');
});

test('a terminal gets text, in which data has no control characters and starts no line', () => {
  const { logs, written } = open({}, true);
  logs.log.info('a\x1b[2J\nb', { path: '/x', name: 'two words' });
  expect(written[0]).toMatch(
    /^\d\d:\d\d:\d\d info {2}a\\x1b\[2J\n {2}b worker=2 path=\/x name="two words"\n$/,
  );
});

test('a subscriber hears what is written, until it leaves', () => {
  const { logs } = open();
  const events: LogEvent[] = [];
  const leave = logs.subscribe((event) => events.push(event));
  logs.log.debug('off');
  logs.log.info('heard');
  leave();
  logs.log.info('late');
  expect(events).toMatchObject([{ level: 'info', message: 'heard', stack: null }]);
});
