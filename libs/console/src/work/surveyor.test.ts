import { Surveyor } from './surveyor';

const PROGRESS = { stage: 'compiling', done: 1, total: 500 };

test('a slow survey of a large site gives its progress, until it ends', async () => {
  const endings = [];
  const surveyor = new Surveyor({
    history: { snapshot: async () => ({ templates: { size: 500 } }) },
    compiles: {
      dryRun: (onProgress) => {
        onProgress(PROGRESS);
        return new Promise((resolve) => endings.push(resolve));
      },
    },
  } as never);

  expect([await surveyor.survey(), await surveyor.survey()]).toEqual([PROGRESS, PROGRESS]);
  expect(endings).toHaveLength(1);

  endings[0]({ release: 'first' });
  await new Promise(setImmediate);
  const next = surveyor.survey();
  await new Promise(setImmediate);
  endings[1]({ release: 'second' });
  expect(await next).toEqual({ release: 'second' });
});
