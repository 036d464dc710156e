import { SamovarError } from '@samovar/common';
import { type Properties, section } from '@samovar/config';
import type { PropertyMap } from '@samovar/sdk';

/** Configuration as applications and plugins read it. */
export class ComponentProperties implements PropertyMap {
  constructor(private readonly properties: Properties) {}

  getString<T extends string | null = null>(key: string, fallback: T = null as T): string | T {
    return this.properties.get(key)?.value ?? fallback;
  }

  getInt<T extends number | null = null>(key: string, fallback: T = null as T): number | T {
    const parse = (text: string): number | null =>
      /^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : null;
    return this.read(key, 'a whole number', parse) ?? fallback;
  }

  getNumber<T extends number | null = null>(key: string, fallback: T = null as T): number | T {
    return (
      this.read(key, 'a number', (text) => (Number.isFinite(Number(text)) ? Number(text) : null)) ?? fallback
    );
  }

  getBoolean<T extends boolean | null = null>(key: string, fallback: T = null as T): boolean | T {
    const parse = (text: string): boolean | null =>
      /^(?:true|false)$/i.test(text) ? /^t/i.test(text) : null;
    return this.read(key, 'true or false', parse) ?? fallback;
  }

  containsKey(key: string): boolean {
    return this.properties.has(key);
  }

  keys(): string[] {
    return [...this.properties.keys()];
  }

  subMap(prefix: string): PropertyMap {
    return new ComponentProperties(section(this.properties, prefix));
  }

  private read<T>(key: string, expected: string, parse: (text: string) => T | null): T | null {
    const property = this.properties.get(key);
    if (!property?.value.trim()) return null;
    const value = parse(property.value.trim());
    // The message leaves out the value, which may be a secret.
    if (value === null) throw new SamovarError(`${key} must be ${expected}`, { place: property.origin });
    return value;
  }
}
