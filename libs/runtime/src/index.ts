export { type Feature, featureRequirement, isFeatureRequirement } from './declarations/features';
export { Hierarchy, getterProperty, isCoreType, substitute } from './declarations/hierarchy';
export * from './declarations/messages';
export { dottedName, forwardProblem } from './declarations/forwards';
export * from './declarations/model';
export type * from './declarations/native-types';
export * from './declarations/refinements';
export * from './declarations/requirements';
export { erasedName, simpleName, typeKey, typeText } from './declarations/type-refs';

export { Block } from './execution/block';
export { Budget, DEFAULT_LIMITS, type Limits } from './execution/budget';
export { templateLineAt } from './execution/code-position';
export { Abort, Fault, LimitBreach, isCatchable, templateFile, toFault } from './execution/fault';
export { observed } from './execution/observed';
export type { LimitName, TeaFrame } from './execution/fault';
export type { Pacer } from './execution/pacer';
export { Program, loadTemplate } from './execution/program';
export type { ProgramOptions, Provider, TemplateModule } from './execution/program';
export type { FormatKind, Operand, Step, StepPath } from './execution/queries/plan';
export { Render } from './execution/render';

export { calendarText } from './encoders/calendar';
export { csvField } from './encoders/csv';
export type { Context } from './escaping/context';
export { type BlockReason, type Data, type DataKind, MORE_DATA } from './escaping/language';
export { HTML_RESPONSE, type ResponseLanguage, languageOf } from './escaping/responses';
export { isInScriptString, scriptEscape } from './escaping/script';
export { escapeHtml, percentEncode, unescapeHtml } from './html/encodings';
export { markup } from './html/markup-language';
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
export { Joined, Markup, type Text, leavesOf, plain, textOf } from './values/markup';
export * from './values/numbers';
export * from './declarations/precedence';
