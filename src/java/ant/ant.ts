import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { findAntProgram, findJava, NO_ANT, NO_JAVA } from '../jvm/installation.js'
import { parseProperties } from '../formats/properties.js'
import { onAbort } from '../../support/timers.js'
import { collectDependencies, propertiesFile, toXml } from './build-file.js'
import { type Markup, markup } from './markup.js'
import { runJvmProgram } from './process.js'

/** The property in which Ant returns its result. It is never passed to Ant, so no source can preset it. */
export const RESULT_PROPERTY = '(antgate answer)'

const ANT_BOILERPLATE = /^(Buildfile: .*|BUILD SUCCESSFUL|Total time: .*|Picked up \w+: .*|)$/
const NO_ENGINE = /Unable to (create javax script engine|load (a )?script engine|load language)/i

function requireAnt(subject: string, { project }: Context): string {
  const program = findAntProgram(project.run)
  if (program && findJava(project.run)) return program
  const advice = program ? `${NO_JAVA}; install a JDK` : `${NO_ANT}; install Ant and a JDK`
  throw new GateError(`${subject} can run only in Ant, and ${advice}`)
}

/** Extracts Ant's error message, without the stack trace and without positions in the generated build file. */
function toAntError(subject: string, printed: string, buildFile: string): GateError {
  const lines = (printed.split('BUILD FAILED').at(-1) ?? '').split(/\r?\n/)
  const message = lines
    .slice(0, lines.findIndex((line) => /^(\s+at |Total time:)/.test(line)) >>> 0)
    .map((line) =>
      (line.startsWith(buildFile) ? line.slice(buildFile.length).replace(/^[:\d]+/, '') : line).trim(),
    )
    .filter((line) => !ANT_BOILERPLATE.test(line))
    .join(' ')
  if (!NO_ENGINE.test(message))
    return new GateError(`${subject} failed in Ant: ${message || 'it gave no answer'}`)
  return new GateError(
    `${subject} needs an engine that the installed Ant does not have; ` +
      'install one, and name its jars in classpath or put them in ~/.ant/lib',
  )
}

/**
 * Runs one statement in the installed Ant, with the current properties and the definitions and references
 * that it mentions. Properties that Ant sets are copied back, except `RESULT_PROPERTY`, whose value is
 * returned.
 */
export async function runInAnt(
  statement: Markup,
  subject: string,
  context: Context,
): Promise<string | undefined> {
  const { project, signal } = context
  const program = requireAnt(subject, context)
  const { preamble, words } = await collectDependencies(statement, context)
  const given = propertiesFile(words, context, RESULT_PROPERTY)
  signal.throwIfAborted()
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-ant-'))
  const inFolder = (name: string): string => path.join(folder, name)
  const remove = (): void => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
  const listed = (name: string): Map<string, string> =>
    parseProperties(fs.readFileSync(inFolder(name), 'latin1'), name)
  let stopListening = (): void => undefined
  try {
    const body = [
      markup('property', { file: inFolder('given') }),
      markup('property', { environment: 'env' }),
      ...preamble,
      markup('echoproperties', { destfile: inFolder('before') }),
      statement,
      markup('echoproperties', { destfile: inFolder('after') }),
    ]
    // Ant expands nothing in the attributes of <project>.
    const attributes = Object.entries({
      basedir: project.basedir,
      name: project.properties.get('ant.project.name'),
    })
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => ({ name, namespace: '', value }))
    const buildFile = inFolder('build.xml')
    fs.writeFileSync(inFolder('given'), given)
    fs.writeFileSync(buildFile, toXml({ ...markup('project', {}, body), attributes }))
    const running = runJvmProgram(program, ['-emacs', '-noinput', '-f', buildFile], context)
    // After an abort, the process may exit before the `finally` block runs.
    stopListening = onAbort(signal, remove)
    const { status, stdout, stderr } = await running
    if (status !== 0 || !fs.existsSync(inFolder('after')))
      throw toAntError(subject, String(stderr).trim() || String(stdout), buildFile)
    const printed = `${String(stdout)}\n${String(stderr)}`
      .split(/\r?\n/)
      .filter((line) => !ANT_BOILERPLATE.test(line))
    if (printed.length > 0) project.echo(printed.join('\n'))
    const [before, after] = [listed('before'), listed('after')]
    for (const [name, value] of after)
      if (name !== RESULT_PROPERTY && before.get(name) !== value) project.properties.override(name, value)
    return after.get(RESULT_PROPERTY)
  } finally {
    stopListening()
    remove()
  }
}

export async function conditionInAnt(condition: Markup, subject: string, context: Context): Promise<Verdict> {
  const result = await runInAnt(
    markup('condition', { property: RESULT_PROPERTY, else: 'false' }, [condition]),
    subject,
    context,
  )
  return verdict(result === 'true', `is ${result}, says the installed Ant`)
}
