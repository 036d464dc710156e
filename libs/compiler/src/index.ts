export { CATALOGUE, type DiagnosticCode, type Severity } from './diagnostics/catalogue';
export { type Diagnostic, hasErrors, underStrict } from './diagnostics/diagnostic';
export { formatDiagnostic } from './diagnostics/format';
export { MessageCatalog } from './messages/catalog';
export { type MessageFile, languageTagOf, readMessageFile } from './messages/message-file';
export { type Highlight, highlight } from './scan/highlight';
export type { CompiledTemplate, TemplateSource } from './site/compiled-template';
export { type CompileRequest, type CompileResult, Compiler, type CompilerOptions } from './site/compiler';
export { scheduleOf } from './site/schedule';
