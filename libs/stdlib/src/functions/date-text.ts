import { BuiltIns } from '../built-ins';
import { printingFormatter } from '../dates/format';
import { requireZone } from '../dates/zone';
import { Locale } from '../locales/locale';
import { localeData } from '../locales/locale-data';

const ENGLISH = new Locale('en', 'US');

/**
 * Dates for machines, which no locale or format affects.
 * @application DateApplication
 */
export class DateTextFunctions extends BuiltIns {
  /**
   * A date as RSS, mail and HTTP write it: `Thu, 01 Jan 1970 00:00:00 GMT`. With a zone it ends in that zone's
   * offset, such as `+0100`.
   * @yields
   */
  rfc822Date(date: Date, zoneId?: string): string {
    return written(date, 'EEE, dd MMM yyyy HH:mm:ss ', zoneId, { utc: "'GMT'", offset: 'Z' });
  }

  /**
   * A date as Atom, sitemaps and `<time>` write it: `1970-01-01T00:00:00Z`. With a zone it ends in that zone's
   * offset, such as `+01:00`.
   * @yields
   */
  iso8601Date(date: Date, zoneId?: string): string {
    return written(date, "yyyy-MM-dd'T'HH:mm:ss", zoneId, { utc: "'Z'", offset: 'ZZ' });
  }
}

function written(
  date: Date,
  pattern: string,
  zoneId: string | undefined,
  endings: { utc: string; offset: string },
): string {
  const format = printingFormatter(pattern + (zoneId === undefined ? endings.utc : endings.offset));
  return format(date, requireZone(zoneId ?? 'UTC'), localeData(ENGLISH));
}
