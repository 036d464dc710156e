import type { Entry } from './entry';
import { type XmlElement, parseXmlTree } from './xml';

/** What a `web.xml` says of the TeaServlet: its init parameters, and the endings that are mapped to it. */
export function parseWebXml(text: string, file: string): Entry[] {
  const webApp = parseXmlTree(text, file);
  const servlets = childrenNamed(webApp, 'servlet');
  const teaServlet =
    servlets.find((servlet) => textOf(servlet, 'servlet-class').endsWith('TeaServlet')) ??
    // A lone servlet of another name is taken for a subclass.
    (servlets.length === 1 ? servlets[0] : undefined);
  if (!teaServlet) return [];

  const parameters = childrenNamed(teaServlet, 'init-param').map((parameter) => ({
    key: textOf(parameter, 'param-name'),
    value: textOf(parameter, 'param-value'),
    line: (childrenNamed(parameter, 'param-value')[0] ?? parameter).line,
  }));
  return [...urlEndings(webApp, textOf(teaServlet, 'servlet-name')), ...parameters];
}

function urlEndings(webApp: XmlElement, servlet: string): Entry[] {
  const patterns = childrenNamed(webApp, 'servlet-mapping')
    .filter((mapping) => textOf(mapping, 'servlet-name') === servlet)
    .flatMap((mapping) => childrenNamed(mapping, 'url-pattern'))
    .filter(({ text }) => text.startsWith('*.'));
  const value = patterns.map(({ text }) => text.slice(1)).join(', ');
  return patterns[0] ? [{ key: 'server.urlEndings', value, line: patterns[0].line }] : [];
}

function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}

function textOf(element: XmlElement, name: string): string {
  return childrenNamed(element, name)[0]?.text ?? '';
}
