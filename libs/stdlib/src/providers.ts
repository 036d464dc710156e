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
export { DateTextFunctions } from './functions/date-text';
export { EncodingFunctions } from './functions/encoding';
export { HtmlFunctions } from './functions/html';
export { ListFunctions } from './functions/list';
export { MapFunctions } from './functions/map';
export { MathFunctions } from './functions/math';
export { NumberFormatFunctions } from './functions/number-format';
export { PrintFunctions } from './functions/print';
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
export { MapUpdateMembers, SortedMapMembers } from './java/map-entries';
export { MathStatics } from './java/math';
export { NumberMembers } from './java/number';
export { EnumMembers, ObjectMembers } from './java/object';
export { DoubleStatics, FloatStatics, RealMembers } from './java/real-numbers';
export { PropertyMapMembers } from './java/property-map';
export { ReadOnlyCollectionsStatics } from './java/read-only-collections';
export { StringMembers } from './java/string';
export { StringBuilderMembers } from './java/string-builder';
export { StringStatics } from './java/string-statics';
export { TimeZoneMembers, TimeZoneStatics } from './java/time-zone';
export { CollectionIteratorMembers, ListOrderMembers } from './java/traversal';
export { UrlDecoderStatics, UrlEncoderStatics } from './java/url-coding';
export { IntegerStatics, LongStatics } from './java/whole-numbers';

export { DateTimeMembers, DateTimeStatics } from './joda/date-time';
export { DateTimeFieldMembers } from './joda/date-time-fields';
export { DateTimePropertyMembers } from './joda/property';
export { DateTimeZoneMembers, DateTimeZoneStatics } from './joda/zone';
