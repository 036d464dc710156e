import type { Settings } from '@samovar/config';
import type { Log } from '@samovar/sdk';
import { printError, printNote, printWarning } from './terminal';

/** Returns a log that writes to standard error, because standard output is for the result alone. */
export function terminalLog(settings: Settings): Log {
  const at =
    (level: keyof Log, write: (line: string) => void): Log['error'] =>
    (message, fields) => {
      if (!settings['log.enabled'] || !settings[`log.${level}`]) return;
      const frames = String((fields?.['err'] as Error | undefined)?.stack).match(/^\s+at .*/gm) ?? [];
      write([message, ...frames].join('\n'));
    };
  return {
    debug: at('debug', printNote),
    info: at('info', printNote),
    warn: at('warn', printWarning),
    error: at('error', printError),
  };
}
