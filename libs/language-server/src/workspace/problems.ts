import { templateNameOf } from '@samovar/builder';
import { SamovarError, type Warning, formatWarning, messageOf } from '@samovar/common';
import { type Diagnostic as Finding, readSyntax } from '@samovar/compiler';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from 'vscode-languageserver';
import { rangeAt } from '../positions';
import { type OpenFile, templateFolders } from './buffers';
import { TEMPLATE_EXTENSION } from './files';
import type { Snapshot } from './snapshot';

const SOURCE = 'samovar';
const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning };

/** What is wrong with one site. */
export class Problems {
  /** By the file's path. */
  readonly byFile = new Map<string, Diagnostic[]>();
  /** Those that lie in no file on this machine. */
  readonly elsewhere: { readonly severity: Finding['severity']; readonly text: string }[] = [];

  constructor(private readonly root: string) {}

  addCheck(site: Snapshot): void {
    const { config, builder, checked, open } = site;
    for (const warning of [...config.warnings, ...builder.warnings]) this.addSetup('warning', warning);
    for (const finding of checked.diagnostics) {
      const name = templateNameOf(finding.file);
      const template = checked.sources.templates.get(name);
      if (template?.file !== finding.file) this.addFinding(this.find(finding.file, site), finding);
      else if (path.isAbsolute(template.origin))
        this.addFinding(open.get(name)?.file ?? template.origin, finding, open.get(name)?.text);
      else
        this.addSetup(finding.severity, {
          message: finding.message,
          place: { ...finding, file: template.origin },
        });
    }
  }

  /** For a template whose site cannot be read. */
  addSyntaxErrors({ file, text }: OpenFile): void {
    for (const finding of readSyntax(path.basename(file, TEMPLATE_EXTENSION), text).diagnostics)
      this.addFinding(file, finding, text);
  }

  addFailure(error: unknown): void {
    if (!(error instanceof SamovarError)) return this.addSetup('error', { message: messageOf(error) });
    const { problem, remedy, place } = error;
    this.addSetup('error', { message: new SamovarError(problem, { remedy }).message, place });
  }

  private addSetup(severity: Finding['severity'], warning: Warning): void {
    const { message, place } = warning;
    const file = place && path.resolve(this.root, place.file);
    if (file && place.line !== undefined && existsSync(file))
      this.add(file, {
        range: rangeAt(place),
        severity: SEVERITIES[severity],
        code: 'configuration',
        message,
      });
    else this.elsewhere.push({ severity, text: formatWarning(warning) });
  }

  private addFinding(file: string, finding: Finding, text?: string): void {
    const { severity, code, message } = finding;
    const tags = code === 'deprecated' ? [DiagnosticTag.Deprecated] : undefined;
    this.add(file, { range: rangeAt(finding, text), severity: SEVERITIES[severity], code, message, tags });
  }

  private add(file: string, diagnostic: Diagnostic): void {
    if (!this.byFile.has(file)) this.byFile.set(file, []);
    this.byFile.get(file)!.push({ ...diagnostic, source: SOURCE });
  }

  /** A file that is no template is named from the site's root, from a template root or from `public`. */
  private find(file: string, { config }: Snapshot): string {
    const folders = [this.root, ...templateFolders(config), path.join(this.root, 'public')];
    const candidates = folders.map((folder) => path.resolve(folder, file));
    return candidates.find(existsSync) ?? candidates[0]!;
  }
}
