import { formatWarning } from '@samovar/common';
import { listSettings } from '@samovar/config';
import os from 'node:os';
import path from 'node:path';
import { searchFor } from '../listing';
import type { ConsoleOptions } from '../options';
import type { Pair } from '../views/lists';
import type { Configuration, ServerFunctions } from '../views/server';
import { count, duration, size } from '../units';

export class Server implements ServerFunctions {
  constructor(private readonly options: ConsoleOptions) {}

  async getConfiguration(query: string | null): Promise<Configuration> {
    const { site, warnings } = await this.options.services.compiles.describe();
    const matches = searchFor(query);
    const settings = listSettings(site)
      .map((setting) => ({ ...setting, source: setting.source.replace(site.root + path.sep, '') }))
      .filter(({ key, value, source }) => matches(key, value, source))
      .sort((a, b) => +(a.source === 'default') - +(b.source === 'default'));
    return { settings, warnings: [...site.warnings, ...warnings].map(formatWarning) };
  }

  getProcessFacts(): Pair[] {
    const { site, mode } = this.options;
    const { rss, heapUsed, heapTotal } = process.memoryUsage();
    const { user, system } = process.cpuUsage();
    const facts = {
      Command: `samovar ${mode}`,
      Site: site.root,
      Host: os.hostname(),
      Platform: `${os.type()} ${os.release()} on ${os.arch()}, ${os.availableParallelism()} cores`,
      'Node.js': process.version,
      'Process id': String(process.pid),
      'Up for': duration(process.uptime() * 1000),
      'Processor time': duration((user + system) / 1000),
      'Resident memory': size(rss),
      Heap: `${size(heapUsed)} of ${size(heapTotal)}`,
      'Load average': os.loadavg().map(count).join(', '),
    };
    return Object.entries(facts).map(([name, value]) => ({ name, value }));
  }
}
