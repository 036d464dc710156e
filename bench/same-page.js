const { parse } = require('parse5');

/** The mark that makes each string of the fresh catalog new. */
const SERIAL = /-\d{6}/g;

/**
 * A page as a browser would build it. It leaves out white space between tags, which some peers strip, and
 * the encoding of an apostrophe in a URL, which `encodeURIComponent` skips.
 */
function shapeOf(node) {
  if (node.nodeName === '#text') return node.value.trim().replace(/\s+/g, ' ');
  const attributes = (node.attrs ?? [])
    .map(({ name, value }) => `${name}=${value.replaceAll('%27', "'")}`)
    .sort();
  return `<${node.nodeName} ${attributes}>${(node.childNodes ?? []).map(shapeOf).join('')}</>`;
}

/** Fails unless every engine has made the same page. `pages` maps an engine's name to its HTML. */
function assertSamePage(label, pages) {
  const shapes = Object.entries(pages).map(([name, html]) => [
    name,
    shapeOf(parse(html.replace(SERIAL, '-serial'))),
  ]);
  const [, expected] = shapes[0];
  for (const [name, shape] of shapes) {
    if (shape === expected) continue;
    const at = shape.split('').findIndex((char, i) => char !== expected[i]);
    throw new Error(
      `${name} makes a different ${label} page, from: ${shape.slice(Math.max(0, at - 40), at + 80)}`,
    );
  }
}

module.exports = { assertSamePage };
