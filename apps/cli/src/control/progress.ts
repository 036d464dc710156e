import type { Progress } from '@samovar/control';

const STAGES: Readonly<Record<string, string>> = {
  waiting: 'Waiting for another operation to end',
  reading: 'Reading the sources',
  compiling: 'Compiling',
  recording: 'Recording the release',
  announcing: 'Offering it to the edges',
  switching: 'Switching the edges',
};

const BAR_WIDTH = 24;
const LOG_EVERY_MS = 1000;

/** Shows progress. A terminal gets one line that is redrawn; a log gets at most one line a second. */
export class ProgressLine {
  private lastLogged = performance.now();
  private timer?: NodeJS.Timeout;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  show({ stage, done, total }: Progress): void {
    const title = STAGES[stage] ?? stage;
    const text = total > 0 ? `${title} ${this.stream.isTTY ? bar(done / total) : ''}${done}/${total}` : title;
    this.clear();
    if (this.stream.isTTY) {
      this.stream.write(text.slice(0, (this.stream.columns || 80) - 1));
      return;
    }
    const log = (): void => {
      this.lastLogged = performance.now();
      this.stream.write(`${text}\n`);
    };
    this.timer = setTimeout(log, Math.max(0, this.lastLogged + LOG_EVERY_MS - performance.now()));
  }

  clear(): void {
    clearTimeout(this.timer);
    if (this.stream.isTTY) this.stream.write('\r\x1b[K');
  }
}

function bar(fraction: number): string {
  const filled = Math.round(Math.min(1, fraction) * BAR_WIDTH);
  return `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} `;
}
