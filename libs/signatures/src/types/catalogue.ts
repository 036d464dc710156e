import type { ClassRef, TypeDeclaration, TypeRef } from '@samovar/runtime';
import type ts from 'typescript';
import type { Origin } from '../program/origins';

/** Where the reader found a type, which decides its name and how much of it is declared. */
export interface Scope {
  /** The qualified name that an anonymous type gets here: `shop.Order$address`. */
  readonly name: string;
  /** The type parameters in scope. A `variable` type is an index into them. */
  readonly variables: readonly ts.Type[];
  /** Where the signature that mentions the type comes from. */
  readonly origin: Origin;
  /** How many foreign or anonymous types lie between here and the last named type of the site's. */
  readonly depth: number;
  /** The type whose member mentions it, if it is not a provider's. */
  readonly owner?: Entry;
  /** The export or member in the site's own code that leads to it. */
  readonly source?: ts.Symbol;
  /** Whether it is in the signature of a function that has type parameters of its own. */
  readonly isInGenericFunction?: boolean;
}

/** A type that has been named and queued. Its members are read later. */
export interface Entry extends Scope {
  readonly type: ts.Type;
  readonly kind: TypeDeclaration['kind'];
  readonly symbol?: ts.Symbol;
  readonly supertypes: ClassRef[];
  depth: number;
  /** The members of the union that it stands for. */
  cases?: readonly TypeRef[];
}

/** Gives each type that a signature reaches one unique name, and queues it for declaring. */
export class Catalogue {
  private readonly byType = new Map<ts.Type, Entry>();
  private readonly byName = new Map<string, Entry>();
  private readonly queue: Entry[] = [];

  /**
   * The entry of a type that was seen before. If it is now reached at a smaller depth, more of its members
   * are declared.
   */
  revisit(type: ts.Type, depth: number): Entry | undefined {
    const entry = this.byType.get(type);
    if (entry && depth < entry.depth) {
      entry.depth = depth;
      this.queue.push(entry);
    }
    return entry;
  }

  /** If the name is taken, `$2`, `$3`... is added to it. */
  add(draft: Omit<Entry, 'supertypes'>): Entry {
    let name = draft.name;
    for (let count = 2; this.byName.has(name); count++) name = `${draft.name}$${count}`;
    const entry = { ...draft, name, supertypes: [] };
    this.byType.set(entry.type, entry);
    this.byName.set(name, entry);
    this.queue.push(entry);
    return entry;
  }

  next(): Entry | undefined {
    return this.queue.shift();
  }

  named(name: string): Entry | undefined {
    return this.byName.get(name);
  }

  entries(): Entry[] {
    return [...this.byName.values()];
  }

  readonly supertypesOf = (name: string): readonly ClassRef[] => this.byName.get(name)?.supertypes ?? [];
}
