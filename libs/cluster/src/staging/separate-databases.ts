import type { Log } from '@samovar/sdk';
import type { Message } from '../protocol/messages';
import type { Fleet } from './fleet';

/** Warns when an edge first reports an embedded database while another has one. Call it before recording the heartbeat. */
export function warnOfSeparateDatabases(fleet: Fleet, heartbeat: Message<'heartbeat'>, log: Log): void {
  const { from, name, hasEmbeddedDatabase } = heartbeat;
  if (!hasEmbeddedDatabase || fleet.member(from)?.heartbeat.hasEmbeddedDatabase) return;
  const other = fleet
    .edges()
    .find((edge) => edge.hasEmbeddedDatabase && edge.id !== name && edge.health !== 'silent');
  if (!other) return;
  log.warn(
    `the edges ${other.id} and ${name} each have an embedded database of their own, so visitors will see ` +
      'different data. Give the SQL plugin the url of a PostgreSQL server.',
  );
}
