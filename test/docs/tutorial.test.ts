// Follows the tutorial as a reader does, block by block:
// - `title=FILE` saves a file in the working folder.
// - `sh` must succeed, and `console` must print what follows its `$` line.
// - `sh server` starts the server, after stopping the one before it.
// - `output request=URL` is the body that this server gives, and `excerpt request=URL` is a part of it.
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { folderWith, writeFiles } from '@samovar/testing/folders';
import { freePort } from '@samovar/testing/ports';
import { Running, SAMOVAR } from '@samovar/testing/processes';
import { startInTerminal } from '@samovar/testing/shell';
import { eventually } from '@samovar/testing/waiting';
import { blocksOf } from './markdown';

class Reader {
  private cwd = folderWith();
  private readonly bin = folderWith();
  private server?: { running: Running; url: string };

  constructor() {
    symlinkSync(SAMOVAR, path.join(this.bin, 'samovar'));
  }

  async follow({ info, text }: { info: string; text: string }) {
    const title = /\btitle=(\S+)/.exec(info)?.[1];
    const [, extent, request] = /^(output|excerpt) request=(\S+)$/.exec(info) ?? [];
    if (title) writeFiles(this.cwd, { [title]: text });
    else if (request) await this.see(request, text.trimEnd(), extent === 'output');
    else if (info === 'sh') await this.run(text);
    else if (info === 'sh server') await this.serve(text.trim());
    else if (info === 'console') await this.compare(text);
    else throw new Error(`nothing checks a block marked "${info}"`);
  }

  private get options() {
    return { cwd: this.cwd, env: { PATH: `${this.bin}${path.delimiter}${process.env.PATH}` } };
  }

  private shell(script: string) {
    return new Running('bash', ['-e', '-c', script], this.options);
  }

  private async run(script: string) {
    const record = path.join(this.bin, 'cwd');
    const running = this.shell(`${script}pwd > '${record}'`);
    if ((await running.exited).code !== 0) throw new Error(`${script}failed:\n${running.output}`);
    this.cwd = readFileSync(record, 'utf8').trim();
  }

  private async compare(session: string) {
    const [, command, printed] = /^\$ (.*)\n([^]*)/.exec(session)!;
    expect((await this.shell(`${command} 2>&1`).exited).stdout).toBe(printed);
  }

  private async serve(command: string) {
    await this.server?.running.stop();
    const port = await freePort();
    const flags = `${command.startsWith('npm') ? '--' : ''} --port ${port}`;
    const running = startInTerminal(`${command} ${flags}`, this.options);
    await running.waitFor(/^Serving /m);
    this.server = { running, url: `http://127.0.0.1:${port}` };
  }

  /** A saved file takes a moment to be served. */
  private see(request: string, expected: string, isWhole: boolean) {
    return eventually(async () => {
      const body = await (await fetch(this.server!.url + request)).text();
      if (isWhole) expect(body).toBe(expected);
      else expect(body).toContain(expected);
    });
  }
}

test('a reader can follow the tutorial', async () => {
  const blocks = blocksOf('docs/tutorial.md');
  expect(blocks[0]!.text).toMatch(/^samovar init /);
  const reader = new Reader();
  for (const block of blocks) {
    await reader.follow(block).catch((cause) => {
      throw new Error(`docs/tutorial.md:${block.line}: ${cause.message}`, { cause });
    });
  }
}, 180_000);
