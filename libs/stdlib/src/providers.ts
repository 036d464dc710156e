// Everything that templates can use. The build reads the signatures and comments of these classes,
// and `createStandardLibrary` binds each to the provider id `builtin:<its name>`.

export { ArrayFunctions } from './functions/array';
export { BeanFunctions, BeanMapMembers } from './functions/bean';
export { CaptureFunctions, TemplateExceptionFunctions, ThrowableCatcherFunctions } from './functions/blocks';
export { FragmentCacheFunctions, ObjectCacheFunctions } from './functions/caches';
export { CastFunctions } from './functions/cast';
export { CoreFunctions } from './functions/core';
export { CryptoFunctions } from './functions/crypto';
export { DateFunctions } from './functions/date';
export { EncodingFunctions } from './functions/encoding';
export { HtmlFunctions } from './functions/html';
export { ListFunctions } from './functions/list';
export { MapFunctions } from './functions/map';
export { MathFunctions } from './functions/math';
export { NumberFormatFunctions } from './functions/number-format';
export { RandomFunctions } from './functions/random';
export { SetFunctions } from './functions/set';
export { SortFunctions } from './functions/sort';
export { StringFunctions } from './functions/string';
export { StringArrayFunctions } from './functions/string-arrays';
export { StringBuilderFunctions } from './functions/string-builder';
export { CharacterFunctions } from './functions/string-characters';

export { ArraysStatics } from './java/arrays';
export { BooleanMembers, BooleanStatics } from './java/boolean';
export { CollectionMembers, ListMembers } from './java/collection';
export { CollectionsStatics } from './java/collections';
export { DateMembers } from './java/date';
export { LocaleMembers, LocaleStatics } from './java/locale';
export { MapMembers } from './java/map';
export { MathStatics } from './java/math';
export { NumberMembers } from './java/number';
export { EnumMembers, ObjectMembers } from './java/object';
export { DoubleStatics, FloatStatics, RealMembers } from './java/real-numbers';
export { StringBuilderMembers, StringMembers, StringStatics } from './java/string';
export { TimeZoneMembers, TimeZoneStatics } from './java/time-zone';
export { IntegerStatics, LongStatics } from './java/whole-numbers';
