import { folderWith } from '@samovar/testing/folders';
import { Running } from '@samovar/testing/processes';
import path from 'node:path';
import { lockFolder } from '../src/drivers/folder-lock';

test('a folder is locked until its owner unlocks it or dies', async () => {
  const folder = path.join(folderWith(), 'database');
  lockFolder(folder)();

  const built = path.join(__dirname, '../dist/drivers/folder-lock.js');
  const script = `require(process.argv[1]).lockFolder(process.argv[2]); console.log('locked'); setTimeout(() => {}, 60000)`;
  const owner = new Running(process.execPath, ['-e', script, built, folder]);
  await owner.waitFor(/locked/);
  expect(() => lockFolder(folder)).toThrow(`in use by process ${owner.pid}.`);

  await owner.stop('SIGKILL');
  const unlock = lockFolder(folder);
  expect(() => lockFolder(folder)).toThrow(`in use by process ${process.pid}.`);
  unlock();
});
