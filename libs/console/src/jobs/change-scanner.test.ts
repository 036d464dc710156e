import { ChangeScanner } from './change-scanner';

const PROGRESS = { stage: 'compiling', done: 1, total: 500 };

test('a slow scan of a large site gives its progress, until it ends', async () => {
  const resolvers = [];
  const scanner = new ChangeScanner({
    history: { snapshot: async () => ({ templates: { size: 500 } }) },
    compiles: {
      dryRun: (onProgress) => {
        onProgress(PROGRESS);
        return new Promise((resolve) => resolvers.push(resolve));
      },
    },
  } as never);

  expect([await scanner.scan(), await scanner.scan()]).toEqual([PROGRESS, PROGRESS]);
  expect(resolvers).toHaveLength(1);

  resolvers[0]({ release: 'first' });
  await new Promise(setImmediate);
  const next = scanner.scan();
  await new Promise(setImmediate);
  resolvers[1]({ release: 'second' });
  expect(await next).toEqual({ release: 'second' });
});
