import { markUses } from '../engine/state/occurrences.js'
import { showPath } from '../support/paths.js'
import { placeOf, type Position } from '../support/position.js'
import { endOf, type Problem, severityOf } from '../support/problems.js'
import { excerptAt } from './excerpt.js'
import type { Redactor } from './redact.js'
import type { Location, SourceProblem } from './types.js'

export interface PlaceScope {
  redactor: Redactor
  /** File names are relative to this folder. */
  root: string
}

export function locate(at: Position, { redactor, root }: PlaceScope): Location {
  const { file, line, column } = placeOf(at)
  const shown = file && showPath({ basedir: root, platform: process.platform }, file).replaceAll('\\', '/')
  return { file: shown && redactor.line(markUses(shown)), line, column }
}

function asWritten(text: string, { source, offset }: Position): string {
  const escaped = source.escape?.(text) ?? text
  return source.origin ? asWritten(escaped, source.origin(offset)) : escaped
}

/** Converts problems to their public form, without duplicates and sorted by position. */
export function describeProblems(problems: readonly Problem[], scope: PlaceScope): SourceProblem[] {
  const { redactor } = scope
  const described = new Map<string, SourceProblem>()
  for (const problem of problems) {
    const { code, at } = problem
    const fix = problem.fix === undefined ? undefined : asWritten(problem.fix, at)
    const { file, ...start } = locate(at, scope)
    const { line, column } = placeOf(endOf(problem))
    const message = redactor.line(problem.message)
    described.set(`${file}:${start.line}:${start.column}:${message}`, {
      severity: severityOf(code),
      code,
      message,
      file,
      range: { start, end: { line, column } },
      // A fix that redaction or escaping would change is omitted, because it would insert the wrong text.
      fix: fix !== undefined && redactor.line(fix) === fix ? fix : undefined,
      excerpt: excerptAt(placeOf(at), redactor),
    })
  }
  return [...described.values()].sort(
    ({ file = '', range: { start: a } }, { file: other = '', range: { start: b } }) =>
      Number(file > other) - Number(file < other) || a.line - b.line || a.column - b.column,
  )
}
