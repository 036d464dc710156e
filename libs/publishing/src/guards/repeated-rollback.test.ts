import { repeatedRollback } from './repeated-rollback';

test.each([
  { minutes: 9.9, by: 'kim', overlaps: false, verdict: 'refuse' },
  { minutes: 10.1, by: 'kim', overlaps: false, verdict: 'warn' },
  { minutes: 10.1, by: 'kim', overlaps: true, verdict: 'refuse' },
  { minutes: 1, by: 'pat', overlaps: false, verdict: 'warn' },
])("pat's rollback, $minutes minutes after one by $by (overlapping: $overlaps), gets: $verdict", (row) => {
  const latest = {
    action: 'rollback',
    operator: row.by,
    live: 'good',
    time: Date.now() - row.minutes * 60_000,
  };
  const objection = repeatedRollback.check({
    operator: 'pat',
    target: 'bad',
    latest,
    overlaps: row.overlaps,
    hasLatestReachedEdges: true,
    isConditional: false,
  });
  expect(objection).toMatchObject({
    verdict: row.verdict,
    problem: expect.stringContaining(`${row.by} rolled back to good`),
  });
});
