// Runs the table in values.js against each driver in several time zones, and prints what was found and wanted.
const { inspect } = require('node:util');
const { SqlPlugin } = require('../dist');
const { questions, rows } = require('./values');

const ZONES = ['America/New_York', 'Asia/Kathmandu', 'Pacific/Kiritimati', 'UTC'];
const [folder, server, pooled] = process.argv.slice(2);

function start(url) {
  const plugin = new SqlPlugin();
  plugin.init({
    getName: () => 'Values',
    getProperties: () => ({ getString: () => url, getInt: (_key, fallback) => fallback }),
    getLog: () => console,
    getDataFolder: () => folder,
  });
  return plugin;
}

/** A type's name cannot be a parameter, so these statements are put together as the language would. */
const statement = (...parts) => Object.freeze(Object.assign(parts, { raw: parts }));

async function main() {
  const [found, wanted] = [{}, {}];
  const note = (name, value, expected) => {
    [found[name], wanted[name]] = [value, expected].map((each) => inspect(each, { depth: null }));
  };
  for (const [driver, url] of Object.entries({ embedded: '', server, pooled })) {
    const sql = start(url);
    if (driver !== 'pooled') {
      await sql.run`CREATE TYPE leaf AS ENUM ('green', 'black', 'pu erh')`;
      await sql.run`CREATE DOMAIN document AS jsonb`;
      await sql.run`CREATE DOMAIN amount AS integer`;
      await sql.run(statement(`CREATE TABLE kept (${rows().map(([, type], at) => `c${at} ${type}`)})`));
    }
    for (const zone of ZONES) {
      process.env.TZ = zone;
      for (const [at, [name, , value, back, text]] of rows().entries()) {
        const insert = statement(
          `INSERT INTO kept (c${at}) VALUES (`,
          `) RETURNING c${at} AS back, c${at}::text AS text`,
        );
        const row = await sql.first(insert, value).catch(({ message }) => ({ back: message }));
        note(`${zone} ${driver}: ${name}, read back`, row.back, back);
        if (text) note(`${zone} ${driver}: ${name}`, row.text, text);
      }
    }
    for (const [name, ask, answer] of questions) note(`${driver}: ${name}`, await ask(sql), answer);
    await sql.destroy();
  }
  console.log(JSON.stringify({ found, wanted }));
}

void main();
