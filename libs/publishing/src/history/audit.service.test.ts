import { StagingRecord } from '../record/record';
import { AuditService } from './audit.service';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

test('strangers fill neither the audit trail nor the disk, and the log misses none of them', async () => {
  const log = { debug: jest.fn(), info: jest.fn(), warn: jest.fn(), error: jest.fn() };
  const audit = new AuditService(StagingRecord.inMemory(), log);
  for (let host = 0; host < 100; host++) await audit.recordWrongSecret('log-in', `192.0.2.${host}`);
  expect([audit.entries().length, log.warn.mock.calls.length]).toEqual([60, 100]);

  jest.advanceTimersByTime(3_600_000);
  await audit.recordWrongSecret('publish', '192.0.2.200');
  expect(audit.entries(1)).toMatchObject([
    { action: 'publish', outcome: 'denied', detail: 'from 192.0.2.200' },
  ]);
});
