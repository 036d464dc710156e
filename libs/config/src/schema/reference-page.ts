import { KEY_AREAS } from '../keys';
import { RETIRED_KEYS } from '../keys/retired';
import type { Key } from './key';

const INTRODUCTION = `<!-- Written by tools/configuration-reference.js from libs/config/src/keys. -->

# Configuration keys

[Configuration](configuration.md) explains the files, the types and what wins. In a key, \`NAME\` is a name of your
choosing and \`*\` is any further key.
`;

/** The reference of all keys, as Markdown. */
export function referencePage(): string {
  const areas = Object.entries(KEY_AREAS).map(([title, keys]) =>
    table(title, ['Key', 'Type', 'Default', 'Meaning'], Object.entries<Key<unknown>>(keys).map(describeKey)),
  );
  const retired = RETIRED_KEYS.map(({ names, replacement }) => [
    names.map(displayName).join(', '),
    replacement,
  ]);
  return [
    INTRODUCTION,
    ...areas,
    table("TeaServlet's keys that are ignored", ['Keys', 'Instead'], retired),
  ].join('\n');
}

function describeKey([name, key]: [string, Key<unknown>]): string[] {
  const notes = [key.description, key.env && `Also read from \`${key.env}\`.`, key.secret && 'Secret.'];
  const fallback = key.default === undefined || key.default === '' ? '' : `\`${key.default}\``;
  return [displayName(name), key.type, fallback, notes.filter(Boolean).join(' ')];
}

function displayName(pattern: string): string {
  return `\`${pattern.replace(/\*\*?/g, (wildcard) => (wildcard === '*' ? 'NAME' : '*'))}\``;
}

function table(title: string, header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`;
  return `## ${title}\n\n${[header, header.map(() => '---'), ...rows].map(line).join('')}`;
}
