/** Configuration values by dotted key. A value of the wrong form throws, naming its file and line. */
export interface PropertyMap {
  getString(key: string): string | null;
  getString(key: string, fallback: string): string;

  getInt(key: string): number | null;
  getInt(key: string, fallback: number): number;

  getNumber(key: string): number | null;
  getNumber(key: string, fallback: number): number;

  getBoolean(key: string): boolean | null;
  getBoolean(key: string, fallback: boolean): boolean;

  containsKey(key: string): boolean;

  keys(): string[];

  /** The keys that begin with `prefix` and a dot, without those. */
  subMap(prefix: string): PropertyMap;
}
