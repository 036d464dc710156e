import { SamovarError } from '@samovar/common';
import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { type Entry, MAX_DEPTH, MAX_KEY_LENGTH, trim } from './entry';

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  readonly line: number;
  /** All its direct text, trimmed. */
  text: string;
  readonly children: XmlElement[];
}

/** The keys of an XML configuration: the path to each element that has text. The root's name is ignored. */
export function parseXml(text: string, file: string): Entry[] {
  const entriesOf = (element: XmlElement, prefix: string): Entry[] =>
    element.children.flatMap((child) => {
      const { line } = child;
      const key = prefix + child.name;
      if (key.length > MAX_KEY_LENGTH) {
        throw new SamovarError(`a key is longer than ${MAX_KEY_LENGTH} characters`, {
          place: { file, line },
        });
      }
      return child.text === '' ? entriesOf(child, `${key}.`) : [{ key, value: child.text, line }];
    });
  return entriesOf(parseXmlTree(text, file), '');
}

export function parseXmlTree(text: string, file: string): XmlElement {
  // Required here so that a site without XML, and `--help`, do not pay for it.
  const { SaxesParser } = createRequire(__filename)('saxes') as typeof Saxes;
  const parser = new SaxesParser();
  const document: XmlElement = { name: '', line: 1, text: '', children: [] };
  const open = [document];
  const current = (): XmlElement => open.at(-1) as XmlElement;
  const refuse = (problem: string, remedy?: string): never => {
    throw new SamovarError(problem, { place: { file, line: parser.line }, remedy });
  };

  parser.on('error', ({ message }) => {
    const number = /^<(\d[\w.-]*)/.exec(
      text.slice(Math.max(0, text.lastIndexOf('<', parser.position - 1))),
    )?.[1];
    if (number === undefined) refuse(`malformed XML: ${message.replace(/^\d+:\d+: /, '')}`);
    const parent = current().name;
    refuse(
      `malformed XML: the name <${number}> begins with a digit`,
      `Join it to the name around it: write <${parent}.${number}> in place of <${parent}><${number}>.`,
    );
  });
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) {
      refuse('entities from a DTD are never expanded', 'Use ${name} and substitutions.properties instead.');
    }
  });
  parser.on('opentag', ({ name }) => {
    if (open.length > MAX_DEPTH) refuse(`elements nest more than ${MAX_DEPTH} deep`);
    const element = { name: name.slice(name.indexOf(':') + 1), line: parser.line, text: '', children: [] };
    current().children.push(element);
    open.push(element);
  });
  parser.on('text', (piece) => (current().text += piece));
  parser.on('cdata', (piece) => (current().text += piece));
  parser.on('closetag', () => {
    current().text = trim(current().text);
    open.pop();
  });

  refuseBareAmpersand(text, file);
  parser.write(text).close();
  return document.children[0] as XmlElement;
}

/**
 * Reports a bare `&`, the most common mistake, where it stands. The parser would search on for a `;` and
 * blame the end of the file.
 */
function refuseBareAmpersand(text: string, file: string): void {
  const tokens = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|&(?![^\s&;<]+;)/gs;
  for (const { 0: token, index } of text.matchAll(tokens)) {
    if (token !== '&') continue;
    const line = text.slice(0, index).split(/\r\n?|\n/).length;
    throw new SamovarError('malformed XML: a bare "&"', {
      place: { file, line },
      remedy: 'Write it as &amp;.',
    });
  }
}
