export type { StandardLibraryOptions } from './environment';
export { type StandardLibrary, createStandardLibrary } from './library';
export { parseReal, parseWhole } from './numbers/parse';
