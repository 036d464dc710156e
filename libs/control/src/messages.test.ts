import { spawnSync } from 'node:child_process';
import path from 'node:path';

test('the generated message types match the proto', () => {
  const tool = path.join(__dirname, '../../../tools/control-types.js');
  const { status, stderr } = spawnSync(process.execPath, [tool, '--check'], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
