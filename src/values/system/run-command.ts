import { truthOfWord } from '../../engine/model/reading.js'
import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { FileResource } from '../../resources/file-resource.js'
import { decodeText, normalizeLineEnds } from '../../support/decode.js'
import { formatDuration } from '../../support/duration.js'
import { type Evidence, GateError, NotYet } from '../../support/errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from '../../support/limits.js'
import { showPath } from '../../support/paths.js'
import { findProgram, type ProgramResult, runProgram } from '../../support/program.js'
import { withTimeLimit } from '../../support/time-limit.js'
import { isQuotable, listChoices, listSome, quote } from '../../support/wording.js'
import { COSTLY_PACE } from '../../net/probe.js'
import { doubtInsideWord } from '../../engine/declaring/words.js'
import type { CommandInput } from './command-input.js'

export interface CommandRun {
  found: Verdict
  /** The output of the selected stream, trimmed. */
  output: string
  /** The standard error, if `stream` was not given. */
  leftOut: string
  /** Set if the output is a word such as `true` or `no`, and no attribute tested the output. */
  printedTruth?: boolean
}

function notInstalled(program: string): GateError {
  const advice = /\s/.test(program) ? '; there is no shell, so give each argument by itself' : ''
  const cause = /[\\/]/.test(program)
    ? 'does not exist or is not executable'
    : 'is not installed, or not on PATH'
  return new GateError(`the program ${quote(program)} ${cause}${advice}`, { attribute: 'program' })
}

const LAST_LINES = 20

interface Printed {
  stdout: string
  stderr: string
  isCut: boolean
}

/** A line is shown whole or not at all, because the runner would not mask a truncated secret. */
function failure(problem: string, { stdout, stderr, isCut }: Printed, program: string): Verdict {
  const text = stderr.trim() || stdout.trim()
  const lines = isCut ? [] : text.split('\n').slice(-LAST_LINES)
  // An error line is preferred, because after a crash the very last line is part of a stack trace.
  const line = (
    lines.findLast((each) => /^[\w.]*(error|exception)\b.*:/i.test(each)) ??
    lines.at(-1) ??
    ''
  ).trim()
  const isShown = line !== '' && isQuotable(line)
  const whole = [stdout.trim(), stderr.trim()].filter(Boolean)
  const keep = isCut ? 'start' : 'end'
  const evidence: Evidence[] = [
    { title: `the output of ${program}`, text: stdout.trimEnd(), keep },
    { title: `the error output of ${program}`, text: stderr.trimEnd(), keep },
  ]
  if (isShown && whole.join('\n') === line) return verdict(false, `${problem}; it printed ${quote(line)}`)
  const reason = isShown ? `${problem}; among its last lines is ${quote(line)}` : problem
  return { holds: false, reason, evidence: evidence.filter((each) => each.text !== '') }
}

const tooMuch = (program: string): GateError =>
  new GateError(`${program} printed more than the limit of ${formatMebibytes(MAX_CONTENT_BYTES)}`)

const streamsOf = ({ stdout, stderr }: Printed, stream: CommandInput['stream'] = 'stdout'): string[] =>
  ({ stdout: [stdout], stderr: [stderr], both: [stdout, stderr] })[stream]

const outputOf = (printed: Printed, { stream }: CommandInput): string =>
  streamsOf(printed, stream)
    .map((text) => text.trim())
    .filter(Boolean)
    .join('\n')

/** Describes the expected output that the program did not print, if any. */
async function missingFrom(
  printed: Printed,
  input: CommandInput,
  context: Context,
): Promise<string | undefined> {
  const { equals, matches } = input
  const texts = streamsOf(printed, input.stream ?? 'both')
  if (equals !== undefined && outputOf(printed, input) !== normalizeLineEnds(equals))
    return `exactly ${quote(equals)}`
  if (matches !== undefined) {
    const regex = (await import('../../java/regex/for-element.js')).regexFor(matches, context, 'matches')
    if (
      regex.firstMatchIndex(
        texts.filter((text, index) => index === 0 || text !== '').map((text) => text.trim()),
      ) < 0
    )
      return `what fits ${quote(matches)}`
  }
  const contains = input.contains && normalizeLineEnds(input.contains)
  if (!contains) return undefined
  if (!texts.some((text) => text.includes(contains))) return quote(contains)
  doubtInsideWord(texts.join('\n'), contains, context)
  return undefined
}

async function judge(
  result: ProgramResult,
  printed: Printed,
  input: CommandInput,
  context: Context,
): Promise<Verdict> {
  const { program, status: wanted } = input
  if (result.status === null) return failure(`was ended by ${result.killedBy}`, printed, program)
  const ended = `ended with status ${result.status}`
  if (!wanted.includes(result.status))
    return failure(`${ended}, wanted ${listChoices(wanted.map(String))}`, printed, program)
  const missing = await missingFrom(printed, input, context)
  if (missing && printed.isCut) throw tooMuch(program)
  if (missing) return failure(`${ended}, but did not print ${missing}`, printed, program)
  const asked = input.equals ?? input.contains
  if (asked !== undefined) return verdict(true, `${ended} and printed ${quote(asked)}`)
  return verdict(
    true,
    input.matches === undefined ? ended : `${ended} and printed what fits ${quote(input.matches)}`,
  )
}

const shownArgument = (argument: string): string =>
  /^[\w./:=@%+,-]{1,200}$/.test(argument) ? argument : quote(argument)

/**
 * `isRead` is true when the output is used as a value. Output over the size limit then stops the program and
 * is an error.
 */
export async function runCommand(input: CommandInput, context: Context, isRead = false): Promise<CommandRun> {
  const { program, timeout = Infinity } = input
  const args = [...input.args, ...input.argument]
  const { project } = context
  const basedir = input.dir ?? project.basedir
  if (!(await new FileResource(basedir, project).stat()).directory)
    throw new NotYet(`the folder ${showPath(project, basedir)} does not exist`, { attribute: 'dir' })
  // The runner passes the action's token in INPUT_TOKEN, which other programs must not see.
  const scope = { basedir, platform: project.platform, env: { ...project.run.env, INPUT_TOKEN: undefined } }
  const file = findProgram(program, scope)
  if (!file) throw notInstalled(program)
  context.pace(COSTLY_PACE)
  const result = await withTimeLimit(timeout, context.signal, (signal) =>
    runProgram(file, args, { ...scope, signal, maxBytes: MAX_CONTENT_BYTES, stopsWhenCut: isRead }),
  )
  if (isRead && result?.isCut) throw tooMuch(program)
  const textOf = (bytes?: Buffer): string => (bytes ? normalizeLineEnds(decodeText(bytes)) : '')
  const printed = {
    stdout: textOf(result?.stdout),
    stderr: textOf(result?.stderr),
    isCut: result?.isCut ?? false,
  }
  const found = result
    ? await judge(result, printed, input, context)
    : verdict(false, `was killed at its timeout of ${formatDuration(timeout)}`)
  const call =
    found.holds || args.length === 0 ? program : `${program} ${listSome(args.map(shownArgument), 20, ' ')}`
  const output = outputOf(printed, input)
  const isPlain = found.holds && (input.equals ?? input.contains ?? input.matches) === undefined
  return {
    found: { ...found, reason: `${call} ${found.reason}` },
    // jq prints `null` for a missing field, and that counts as false.
    printedTruth: isPlain && output !== '' ? truthOfWord(output.replace(/^null$/, 'false')) : undefined,
    output,
    leftOut: input.stream ? '' : printed.stderr,
  }
}
