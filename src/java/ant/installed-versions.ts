import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { antBanner, IMPLEMENTED_ANT_VERSION } from '../jvm/ant-version.js'
import { findAnt, findAntProgram, findJava, NO_JAVA } from '../jvm/installation.js'

async function runVersionCommand(
  program: string,
  context: Context,
): Promise<{ printed: string; failed: boolean }> {
  const { runJvmProgram } = await import('./process.js')
  const { status, stdout, stderr } = await runJvmProgram(program, ['-version'], context)
  return { printed: `${String(stdout)}\n${String(stderr)}`, failed: status !== 0 }
}

/** Returns Java's full version and where it was found, or a message that says why there is none. */
export async function installedJava(context: Context): Promise<{ version: string; place: string } | string> {
  const { home, program, release } = findJava(context.project.run) ?? {}
  if (home && release?.JAVA_VERSION) return { version: release.JAVA_VERSION, place: home }
  if (!program) return NO_JAVA
  const { printed, failed } = await runVersionCommand(program, context)
  const version = /^\S+ version "(\d[^"]*)"/m.exec(printed)?.[1]
  if (version) return { version, place: program }
  // macOS has a `java` stub even when no Java is installed.
  if (failed && /Unable to locate a Java Runtime|No Java runtime present/.test(printed)) return NO_JAVA
  throw new GateError(
    `${program} -version ${failed ? 'failed' : 'printed no version'}; set JAVA_HOME to a JDK`,
  )
}

/** Returns Ant's version, and in `seen` a clause for the reason that says where the version comes from. */
export async function installedAnt(context: Context): Promise<{ version: string; seen: string }> {
  const { run } = context.project
  const ant = findAnt(run)
  const place = ant?.home ?? findAntProgram(run)
  if (place === undefined) {
    const seen = `no Ant is installed, and antgate implements Ant ${IMPLEMENTED_ANT_VERSION}`
    return { version: IMPLEMENTED_ANT_VERSION, seen }
  }
  const banner = ant ? antBanner(ant) : (await runVersionCommand(place, context)).printed
  const version = /Ant\S* version (\d+(\.\d+)*)/.exec(banner)?.[1]
  if (!version) throw new GateError(`${place} -version printed no version; set ANT_HOME to where Ant is`)
  return { version, seen: `the installed Ant (${place}) is ${version}` }
}
