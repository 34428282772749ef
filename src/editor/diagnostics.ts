// The problems of `antgate check` for one document, and their fixes.
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Diagnostic,
  DiagnosticSeverity,
  Range,
} from 'vscode-languageserver/node'
import type { TextDocument } from 'vscode-languageserver-textdocument'
import { Secrets } from '../engine/state/secrets.js'
import { describeProblems } from '../report/problems.js'
import { Redactor } from '../report/redact.js'
import type { SourceProblem } from '../report/types.js'
import { placeOf } from '../support/position.js'
import type { Problem } from '../support/problems.js'
import { checkText, type FileCheck } from '../workflows/check/index.js'
import { isYaml } from '../workflows/check/repository.js'
import { stepsNaming } from '../workflows/check/source.js'
import { isInGateStep, mayHoldGate } from './half-typed-yaml.js'
import type { OpenFile, Workspace } from './workspace.js'

/** As in `antgate check`, a file that steps name is checked as part of their workflows. */
async function checkFile({ file, source, repository }: OpenFile, signal?: AbortSignal): Promise<Problem[]> {
  if (isYaml(file)) return mayHoldGate(source) ? (await checkText(source, repository, signal)).problems : []
  const checks: FileCheck[] = []
  for (const workflow of new Set(stepsNaming(file, repository).map((gate) => gate.workflow)))
    checks.push(await checkText(workflow.source, repository, signal))
  if (file.endsWith('.gate') && !checks.some(({ followed }) => followed.includes(file)))
    checks.push(await checkText(source, repository, signal))
  return checks.flatMap(({ problems }) => problems)
}

async function problemsOf(
  document: TextDocument,
  workspace: Workspace,
  signal?: AbortSignal,
): Promise<SourceProblem[]> {
  const open = workspace.open(document)
  if (!open) return []
  const { file, source, repository } = open
  // Broken YAML outside a gate is for the YAML server to report.
  const own = (await checkFile(open, signal)).filter(
    ({ code, at }) =>
      placeOf(at).file === file && (code !== 'yaml' || isInGateStep(source, at.offset, repository.root)),
  )
  return describeProblems(own, { redactor: new Redactor(new Secrets(), 'output'), root: repository.root })
}

const toDiagnostic = ({ range: { start, end }, severity, code, message }: SourceProblem): Diagnostic => ({
  range: Range.create(start.line - 1, start.column - 1, end.line - 1, end.column - 1),
  severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
  source: 'antgate',
  code,
  message,
})

export const diagnosticsOf = async (
  document: TextDocument,
  workspace: Workspace,
  signal: AbortSignal,
): Promise<Diagnostic[]> => (await problemsOf(document, workspace, signal)).map(toDiagnostic)

/** The fixes on the lines of the range. The text is checked again, so that no edit is made for an older version. */
export async function quickFixesOf(
  document: TextDocument,
  { range: { start, end }, context: { only } }: CodeActionParams,
  workspace: Workspace,
): Promise<CodeAction[]> {
  if (only && !only.includes(CodeActionKind.QuickFix)) return []
  const [from, to] = [document.offsetAt(start), document.offsetAt(end)]
  const actions = (await problemsOf(document, workspace)).flatMap((problem): CodeAction[] => {
    const diagnostic = toDiagnostic(problem)
    const { range } = diagnostic
    if (problem.fix === undefined || range.end.line < start.line || range.start.line > end.line) return []
    return [
      {
        title: `Change to ${problem.fix}`,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        isPreferred: document.offsetAt(range.start) <= to && from <= document.offsetAt(range.end),
        edit: { changes: { [document.uri]: [{ range, newText: problem.fix }] } },
      },
    ]
  })
  const atCursor = actions.filter(({ isPreferred }) => isPreferred)
  return atCursor.length > 0 ? atCursor : actions
}
