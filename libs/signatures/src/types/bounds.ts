import type { Warning } from '@samovar/common';
import type ts from 'typescript';
import { type Origins, npmPackageOf } from '../program/origins';
import { fileOf, placeOf } from './symbols';

/**
 * The type instantiations that may be spent on the members of one npm package. Plain declarations need
 * none, so these stop only libraries that compute their types, as schema and query builders do.
 */
const MAX_FOR_METHODS = 12_000;
const MAX_FOR_PROPERTIES = 60_000;

/** One member counts for no more. `createNode` of the `yaml` package alone takes 43,000, and the rest are cheap. */
const MAX_FOR_ONE_MEMBER = 3_000;

/** The anonymous types that one export, and that all together, may unfold into. */
const MAX_TYPES_EACH = 4_000;
const MAX_TYPES_IN_ALL = 40_000;

/** The checker has this counter, but does not publish it. */
type CountingChecker = ts.TypeChecker & { getInstantiationCount(): number };

/**
 * Bounds the reading of types that could unfold for ever. It counts work and not time, so that staging and
 * every edge declare the same members.
 */
export class Bounds {
  private readonly spent = new Map<string, number>();
  private readonly unfolded = new Map<ts.Symbol | undefined, number>();
  private readonly refused = new Set<ts.Symbol | undefined>();
  private total = 0;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly origins: Origins,
  ) {}

  /** Runs `read` on a member, unless its package has had its share. Says whether it ran. */
  readMember(member: ts.Symbol, isMethod: boolean, read: () => void): boolean {
    const file = fileOf(member);
    const npmPackage = file && this.origins.of(file) === 'package' ? npmPackageOf(file)! : undefined;
    const spent = (npmPackage && this.spent.get(npmPackage)) || 0;
    if (spent > (isMethod ? MAX_FOR_METHODS : MAX_FOR_PROPERTIES)) return false;
    const checker = this.checker as CountingChecker;
    const before = checker.getInstantiationCount();
    read();
    const cost = Math.min(checker.getInstantiationCount() - before, MAX_FOR_ONE_MEMBER);
    if (npmPackage) this.spent.set(npmPackage, spent + cost);
    return true;
  }

  /** Counts one more anonymous type that `source` leads to, if there is room for it. */
  admitType(source: ts.Symbol | undefined): boolean {
    const count = this.unfolded.get(source) ?? 0;
    if (count >= MAX_TYPES_EACH || this.total >= MAX_TYPES_IN_ALL) {
      this.refused.add(source);
      return false;
    }
    this.unfolded.set(source, count + 1);
    this.total++;
    return true;
  }

  isExceededBy(source: ts.Symbol | undefined): boolean {
    return this.refused.has(source);
  }

  warnings(): Warning[] {
    return [...this.refused]
      .filter((source) => source !== undefined)
      .map(({ name, declarations }) => ({
        message: `"${name}" leads to more types than can be read, so templates see the deeper ones as Object. Give it a simpler type, or tag it @internal`,
        place: placeOf(declarations?.[0]),
      }));
  }
}
