import { type BlockReason, type Output, type Program, templateFile, templateLineAt } from '@samovar/runtime';
import type { Exchange } from './exchange';

const EXPLANATIONS: Readonly<Record<BlockReason, string>> = {
  scheme: "its URL's scheme is not allowed there; list the scheme in template.urlSchemes if it is harmless",
  host: "it would have changed a URL's host",
  path: "it was . or .. as a segment of a URL's path",
  script: 'it is outside any string of a script; put it between quotes, or print it with json()',
  style: 'it is not a plain value of a style',
};

/** The places in each release that have been logged. */
const logged = new WeakMap<Program, Set<string>>();

/**
 * Counts the values that escaping has blocked in a page, and logs the first for each place in a release. The
 * value is left out, since a visitor may have written it.
 */
export function reportBlockedValues(exchange: Exchange, output: Output): void {
  const blocked = output.takeBlocked();
  if (blocked === null) return;
  exchange.blockedValues += blocked.count;
  const { program } = exchange.releaseContext;
  const places = logged.get(program) ?? new Set();
  logged.set(program, places);
  for (const { reason, position } of blocked.located) {
    const template = position?.template ?? exchange.rendered;
    const key = `${template} ${position?.codeLine} ${reason}`;
    if (places.has(key)) continue;
    places.add(key);
    const line = position
      ? templateLineAt(program.options.code!(template), position.codeLine)
      : program.template(template).load().lastLine;
    exchange.services.log.warn(
      `blocked a value at ${templateFile(template)}:${line}: ${EXPLANATIONS[reason]}`,
      {
        ...exchange.logFields(),
        reason,
      },
    );
  }
}
