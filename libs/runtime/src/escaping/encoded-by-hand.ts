import { Markup, type Text, join, leavesOf } from '../values/markup';

/** What `encodeURIComponent` or Java's `URLEncoder` can give, with at least one escape in it. */
const PERCENT_ENCODED = /^[\w.~*+!'()-]*(?:%[\dA-F]{2}[\w.~*+!'()-]*)+$/;

/** A browser reads `%2E%2E` in a path as `..`. No encoder writes a dot in that way. */
const ENCODED_DOT = '%2E';

/**
 * Marks the data in a URL that has been percent-encoded already, so that it is not encoded again. A site
 * written before redirects were escaped had to encode their data itself, often in an application's function.
 * Such text has no delimiter, so it cannot add to the URL's structure.
 */
export function keepingEncodedData(url: Text): Text {
  const leaves = [...leavesOf(url)];
  if (!leaves.some(isEncoded)) return url;
  return leaves.map((leaf): Text => (isEncoded(leaf) ? Markup.urlEncoded(leaf) : leaf)).reduce(join);
}

function isEncoded(leaf: Text): leaf is string {
  return typeof leaf === 'string' && PERCENT_ENCODED.test(leaf) && !leaf.includes(ENCODED_DOT);
}
