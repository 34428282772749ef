import type { Context } from '../../engine/declaring/context.js'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { FileResource } from '../../resources/file-resource.js'
import { decodeText, normalizeLineEnds } from '../../support/decode.js'
import { formatDuration } from '../../support/duration.js'
import { GateError, NotYet } from '../../support/errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from '../../support/limits.js'
import { showPath } from '../../support/paths.js'
import { findProgram, type ProgramResult, runProgram } from '../../support/program.js'
import { withTimeLimit } from '../../support/time-limit.js'
import { listChoices, quote } from '../../support/wording.js'
import { COSTLY_PACE } from '../../net/probe.js'

interface CommandInput {
  program: string
  args: string[]
  status: number[]
  contains?: string
  dir?: string
  timeout?: number
}

/** More than this is never shown, so without `contains` it need not be kept. */
const SHOWN_BYTES = 200

function notInstalled(program: string): GateError {
  const advice = /\s/.test(program) ? '; there is no shell, so give each argument by itself' : ''
  const cause = /[\\/]/.test(program)
    ? 'does not exist or is not executable'
    : 'is not installed, or not on PATH'
  return new GateError(`the program ${quote(program)} ${cause}${advice}`, { attribute: 'program' })
}

/** Output is shown whole or not at all, since a piece of a secret would escape the runner's masking. */
function printed({ stdout, stderr, isCut }: ProgramResult): string {
  const bytes = stderr.length > 0 ? stderr : stdout
  const text = isCut || bytes.length > SHOWN_BYTES ? '' : bytes.toString().trim()
  return text && `; it printed ${quote(text)}`
}

function judge(result: ProgramResult, { program, status: wanted, contains }: CommandInput): Finding {
  const { status, killedBy, stdout, stderr, isCut } = result
  if (status === null) return finding(false, `was ended by ${killedBy}`)
  const ended = `ended with status ${status}`
  if (!wanted.includes(status))
    return finding(false, `${ended}, wanted ${listChoices(wanted.map(String))}${printed(result)}`)
  if (contains === undefined) return finding(true, ended)
  if (
    [stdout, stderr].some((bytes) =>
      normalizeLineEnds(decodeText(bytes)).includes(normalizeLineEnds(contains)),
    )
  )
    return finding(true, `${ended} and printed ${quote(contains)}`)
  if (isCut)
    throw new GateError(`${program} printed more than the limit of ${formatMebibytes(MAX_CONTENT_BYTES)}`)
  return finding(false, `${ended}, but did not print ${quote(contains)}${printed(result)}`)
}

export async function checkCommand(input: CommandInput, context: Context): Promise<Finding> {
  const { program, args, timeout = Infinity } = input
  const { project } = context
  const basedir = input.dir ?? project.basedir
  if (!(await new FileResource(basedir, project).stat()).directory)
    throw new NotYet(`the folder ${showPath(project, basedir)} does not exist`, { attribute: 'dir' })
  // The runner hands the action its token as a variable, which is not for other programs.
  const scope = { basedir, platform: project.platform, env: { ...project.run.env, INPUT_TOKEN: undefined } }
  const file = findProgram(program, scope)
  if (!file) throw notInstalled(program)
  context.pace(COSTLY_PACE)
  const maxBytes = input.contains === undefined ? SHOWN_BYTES : MAX_CONTENT_BYTES
  const result = await withTimeLimit(timeout, context.signal, (signal) =>
    runProgram(file, args, { ...scope, signal, maxBytes }),
  )
  const { holds, reason } = result
    ? judge(result, input)
    : finding(false, `was killed at its timeout of ${formatDuration(timeout)}`)
  // Arguments may hold passwords that nothing marks as such.
  return finding(holds, `${program} ${reason}`)
}
