import { styleText } from 'node:util';
import type { DescribedError } from './errors';

export interface Destination {
  readonly isTTY?: boolean;
  hasColors?(): boolean;
  write(line: string): unknown;
}

interface Line {
  readonly level: keyof typeof COLOURS;
  readonly time: string;
  readonly msg: string;
  readonly err?: DescribedError;
}

const COLOURS = { debug: 'dim', info: 'cyan', warn: 'yellow', error: 'red' } as const;

/** Turns JSON lines into lines for a person at a terminal. */
export function asText(destination: Destination): Destination {
  const paint = (style: (typeof COLOURS)[Line['level']], text: string): string =>
    destination.hasColors?.() ? styleText(style, text, { validateStream: false }) : text;

  return {
    write(json) {
      const { level, time, msg, err, ...fields } = JSON.parse(json) as Line;
      const pairs = Object.entries(fields).map(([name, value]) => `${name}=${formatValue(value)}`);
      const head = [
        paint('dim', new Date(time).toTimeString().slice(0, 8)),
        paint(COLOURS[level], level.padEnd(5)),
        escapeControls(msg),
        ...pairs.map((pair) => paint('dim', escapeControls(pair))),
      ];
      const detail = err ? `\n  ${escapeControls(err.stack ?? err.message)}` : '';
      destination.write(`${head.join(' ')}${detail}\n`);
    },
  };
}

function formatValue(value: unknown): string {
  return typeof value === 'string' && /^[^\s"]+$/.test(value) ? value : JSON.stringify(value);
}

/** Escapes control characters and indents new lines, so that a visitor's text cannot drive the terminal or forge a line. */
function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => {
    if (control === '\n') return '\n  ';
    return control === '\t' ? control : `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`;
  });
}
