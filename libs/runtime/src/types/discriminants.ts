import type { Hierarchy } from '../declarations/hierarchy';
import type { Literal, Property } from '../declarations/model';

/**
 * Tells the members of a union apart by their literal properties: `kind: 'goal'`. A union such as
 * `status: 'draft' | 'live'` counts only if a type of the same shape has a `status` that is never one of
 * those, so that a stray value in an ordinary property does not change a bean's type.
 */
export class Discriminants {
  private readonly known = new Map<string, readonly Property[]>();

  constructor(private readonly hierarchy: Hierarchy) {}

  /** Whether a bean's discriminants have values that the type allows. */
  match(bean: object, type: string): boolean {
    for (const { member, type: held } of this.of(type)) {
      const value = (bean as Record<string, Literal | null | undefined>)[member];
      const { literals, nullable } = held.refinement!;
      if (value == null ? !nullable : !literals!.includes(value)) return false;
    }
    return true;
  }

  private of(type: string): readonly Property[] {
    let found = this.known.get(type);
    if (!found) {
      const properties = this.hierarchy.get(type)?.properties ?? [];
      this.known.set(
        type,
        (found = properties.filter((property) => this.discriminates(property, properties))),
      );
    }
    return found;
  }

  private discriminates({ member, type, async }: Property, all: readonly Property[]): boolean {
    const { literals, nullable } = type.refinement ?? {};
    if (!literals || async) return false;
    if (literals.length === 1 && !nullable) return true;
    const excludes = ({ member: name, type: { refinement } }: Property): boolean =>
      name === member &&
      refinement?.literals?.every((each) => !literals.includes(each)) === true &&
      !(nullable && refinement.nullable);
    const hasSameShape = (others: readonly Property[]): boolean =>
      all.every((own) => own.optional || others.some((other) => other.member === own.member));
    return [...this.hierarchy.all()].some(
      ({ properties }) => properties?.some(excludes) && hasSameShape(properties),
    );
  }
}
