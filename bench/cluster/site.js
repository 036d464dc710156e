const assert = require('node:assert/strict');
const { editPage, generateSite, urlOf } = require('../large-site');
const { folderWith } = require('../support');

/** The generated site, edited one page at a time. */
class EditedSite {
  folder = folderWith();
  #revision = 0;

  constructor(templates) {
    this.pages = generateSite(this.folder, templates).pages;
  }

  get #page() {
    return this.pages[(this.#revision * 37) % this.pages.length];
  }

  edit() {
    this.#revision++;
    editPage(this.folder, this.#page, this.#revision);
  }

  /** Asks each edge for the page last edited, and throws unless they all have the edit. */
  async expectEditAt(edges) {
    const pages = await Promise.all(
      edges.map(async ({ url }) => (await fetch(url + urlOf(this.#page))).text()),
    );
    for (const page of pages) assert(page.includes(`revision ${this.#revision} `), 'an edge lacks the edit');
  }
}

/** One value without labels, from a node's `/metrics`. */
async function metricOf({ opsUrl }, name) {
  const text = await (await fetch(`${opsUrl}/metrics`)).text();
  return Number(new RegExp(`^samovar_${name} (.+)$`, 'm').exec(text)[1]);
}

/** One number from Redis's INFO. */
async function infoOf(redis, name) {
  return Number(new RegExp(`^${name}:(.+)`, 'm').exec(await redis.info())[1]);
}

module.exports = { EditedSite, infoOf, metricOf };
