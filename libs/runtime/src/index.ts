export { type Feature, featureRequirement } from './declarations/features';
export { Hierarchy, getterProperty, isCoreType, substitute } from './declarations/hierarchy';
export * from './declarations/model';
export type * from './declarations/native-types';
export * from './declarations/requirements';
export { erasedName, simpleName, typeKey, typeText } from './declarations/type-refs';

export { Block } from './execution/block';
export { Budget, DEFAULT_LIMITS, type Limits } from './execution/budget';
export { Abort, Fault, LimitBreach, isCatchable, templateFile, toFault } from './execution/fault';
export { observed } from './execution/observed';
export type { LimitName, TeaFrame } from './execution/fault';
export type { Pacer } from './execution/pacer';
export { Program, loadTemplate } from './execution/program';
export type { ProgramOptions, Provider, TemplateModule } from './execution/program';
export type { FormatKind, Operand, Step, StepPath } from './execution/queries/plan';
export { Render } from './execution/render';

export { escapeHtml, scriptEscape } from './html/encodings';
export { type DataKind, adjustLiteral, escapeData, unsafeRole } from './html/escaper';
export { HtmlContext } from './html/context';
export { type BorrowedBytes, Output } from './output/output';

export { exportValue, importer } from './types/marshalling';
export { TypeRegistry } from './types/type-registry';

export { compareNumbers } from './values/arithmetic';
export { chunksOf, nextPosition, previousPosition } from './values/code-points';
export { ConstantMap, checkIndex, mapGet, mapPut, mapRemove, setAdd, sizeOf } from './values/collections';
export { compare, compareStrings, equals, hasKey, naturalOrder, storedKey } from './values/equality';
export { type DateFormatter, type DateTexts, Formats, type NumberFormatter } from './values/formats';
export { isHtml } from './values/html-values';
export * from './values/kinds';
export { Joined, Markup, type Text, plain, textOf } from './values/markup';
export * from './values/numbers';
