import { parse as parseCsv } from 'csv-parse/sync';
import { createContext, runInContext, runInNewContext } from 'node:vm';
import { parse as parseHtml } from 'parse5';
import { SaxesParser } from 'saxes';
import type { Answer } from './site';

/** Each kind of expectation, judged by a parser that shares nothing with Samovar. */
export const EXPECTATIONS: Record<string, (answer: Answer, wanted) => void> = {
  status: ({ status }, wanted) => expect(status).toBe(wanted),
  body: ({ body }, wanted) => expect(body).toBe(wanted),
  has: ({ body }, wanted) => expect(body).toContain(wanted),
  lacks: ({ body }, wanted) => expect(body).not.toContain(wanted),
  json: ({ body }, wanted) => expect(JSON.parse(body)).toEqual(wanted),
  csv: ({ body }, wanted) => expect(parseCsv(body)).toEqual(wanted),
  text: ({ body }, wanted) => expect(visibleText(parseHtml(body))).toBe(wanted),
  xml: ({ body }, wanted) => expect(xmlText(body)).toBe(wanted),
  headers({ headers }, wanted) {
    for (const [name, text] of Object.entries(wanted)) expect(headers[name]).toContain(text);
  },
  attribute({ body }, wanted) {
    for (const [name, value] of Object.entries(wanted)) expect(attributeOf(body, name)).toBe(value);
  },
  code({ body }, wanted) {
    for (const [name, value] of Object.entries(wanted)) {
      expect(runInNewContext(`(${attributeOf(body, name)})`)).toEqual(value);
    }
  },
  link({ body, headers, url }, { in: name, ...wanted }) {
    const link = new URL((headers[name] as string) ?? attributeOf(body, name), url);
    const found = {
      host: link.host,
      path: decodeURIComponent(link.pathname),
      query: Object.fromEntries(link.searchParams),
    };
    for (const [part, value] of Object.entries(wanted)) expect(found[part]).toEqual(value);
  },
  script({ body, headers }, wanted) {
    const scripts = headers['content-type'].includes('javascript')
      ? [body]
      : nodesOf(parseHtml(body))
          .filter(({ nodeName }) => nodeName === 'script')
          .map(({ childNodes }) => childNodes[0]?.value ?? '');
    const context = createContext();
    for (const script of scripts) runInContext(script, context);
    expect(runInContext('result', context)).toEqual(wanted);
  },
};

function nodesOf(node) {
  return [node, ...(node.childNodes ?? []).flatMap(nodesOf)];
}

function attributeOf(html: string, name: string) {
  const attributes = nodesOf(parseHtml(html)).flatMap(({ attrs = [] }) => attrs);
  const found = attributes.find((attribute) => attribute.name === name);
  if (!found) throw new Error(`there is no attribute ${name} in ${html}`);
  return found.value;
}

function visibleText(node) {
  if (node.nodeName === 'script' || node.nodeName === 'style') return '';
  return node.value ?? (node.childNodes ?? []).map(visibleText).join('');
}

function xmlText(xml: string) {
  let text = '';
  const parser = new SaxesParser();
  parser.on('text', (part) => (text += part));
  parser.on('cdata', (part) => (text += part));
  parser.write(xml).close();
  return text;
}
