import type { int } from '@samovar/sdk';
import type { Piece, ShownMember } from './code';
import type { Listing, Setting } from './lists';

export interface ShownFunction {
  readonly application: string;
  /** `App.name`. */
  readonly name: string;
  readonly member: ShownMember;
  /** How many templates of the live release use it. */
  readonly users: number;
}

export interface ShownApplication {
  readonly name: string;
  /** Whether the application is the site's own rather than built in. */
  readonly isOwn: boolean;
  readonly doc: readonly Piece[];
  readonly functions: number;
  /** The classes that its functions return. */
  readonly types: readonly (readonly Piece[])[];
  readonly settings: readonly Setting[];
}

export interface ShownType {
  readonly name: string;
  readonly kind: string;
  readonly doc: readonly Piece[];
  readonly supertypes: readonly (readonly Piece[])[];
  readonly constants: readonly string[];
  readonly properties: readonly ShownMember[];
  readonly methods: readonly ShownMember[];
  readonly statics: readonly ShownMember[];
}

/** What templates may use. The site's own applications come first. */
export declare class CatalogueFunctions {
  findFunctions(
    query: string | null,
    application: string | null,
    part: int | null,
  ): Promise<Listing<ShownFunction>>;
  /** Lists the functions of the site's own applications that no template uses. */
  findUnusedFunctions(query: string | null): Promise<ShownFunction[]>;
  findApplications(query: string | null): Promise<ShownApplication[]>;
  getApplicationNames(): Promise<string[]>;
  getType(name: string): Promise<ShownType>;
}
