import vm from 'node:vm'
import type { Context } from '../../engine/declaring/context.js'
import { formatDuration } from '../../support/duration.js'
import { codeOf, GateError, messageOf } from '../../support/errors.js'
import { SCRIPT_TIME_LIMIT_MS } from '../../support/limits.js'
import { Beans } from './beans.js'
import { addJavaMethods } from './java-strings.js'

/** The globals through which Rhino, Nashorn and GraalJS give access to Java. */
const JAVA_GLOBALS =
  'java javax org com net edu Packages Java JavaImporter JavaAdapter importClass importPackage load'.split(
    ' ',
  )
const RHINO_SYNTAX = /\bfor\s+each\s*\(|\bcatch\s*\(\s*\w+\s+if\b/
const JAVA_IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u
const JAVA_LENGTH_CALL = /\.length\(\s*\)/g
const FUNCTION_NAME = /\bfunction\s+([\w$]+)\s*\(/g
const FILENAME = 'script'

export interface Bindings {
  /** The members of `self`, in addition to those that every element has. */
  self: object
  /** Additional global variables. */
  globals?: Record<string, unknown>
}

export interface JavaScriptRun {
  source: string
  setbeans: boolean
  /** Called again each time the script is run. */
  bind: (beans: Beans) => Bindings
}

export type ScriptResult = { result: unknown } | { needsJava: string }

function makeGlobals(
  { source, setbeans, bind }: JavaScriptRun,
  beans: Beans,
  { project }: Context,
): vm.Context {
  const globals: Record<string, unknown> = {}
  // node:vm does not let a function declaration replace a getter.
  const declared = new Set(Array.from(source.matchAll(FUNCTION_NAME), ([, name]) => name))
  const provide = (name: string, get: () => unknown): void => {
    if (declared.has(name)) return
    const set = (value: unknown): void => provide(name, () => value)
    Object.defineProperty(globals, name, { get, set, configurable: true })
  }
  for (const name of JAVA_GLOBALS) provide(name, () => beans.needJava(name))
  if (setbeans) {
    // These are getters, so that a property counts as read only when the script uses it.
    for (const name of project.properties.names().filter((each) => JAVA_IDENTIFIER.test(each)))
      provide(name, () => project.properties.get(name))
    for (const id of project.references.keys()) provide(id, () => beans.object(id, {}))
  }
  const { self, globals: more } = bind(beans)
  const projectBean = beans.project()
  const print = (...values: unknown[]): void => beans.log(values.map(String).join(' '))
  const fixed = {
    print,
    console: { log: print, info: print, warn: print, error: print },
    ...more,
    project: projectBean,
    self: beans.object('self', Object.assign(self, { getProject: () => projectBean, log: beans.log })),
  }
  for (const [name, value] of Object.entries(fixed)) provide(name, () => value)
  // This mode makes the timeout cover promise callbacks too.
  const sandbox = vm.createContext(globals, { microtaskMode: 'afterEvaluate' })
  addJavaMethods(vm.runInContext('String.prototype', sandbox) as never, beans.needJava)
  return sandbox
}

function toScriptError(thrown: unknown): GateError {
  if (thrown instanceof GateError) return thrown
  if (codeOf(thrown) === 'ERR_SCRIPT_EXECUTION_TIMEOUT')
    return new GateError(`the script was stopped at the limit of ${formatDuration(SCRIPT_TIME_LIMIT_MS)}`)
  const { name, stack } = Object(thrown) as { name?: unknown; stack?: unknown }
  const line = new RegExp(`(?:^|[ (])${FILENAME}:(\\d+)`).exec(String(stack))?.[1]
  const kind = typeof name === 'string' && name !== 'Error' ? `${name}: ` : ''
  return new GateError(`the script failed${line ? ` in its line ${line}` : ''}: ${kind}${messageOf(thrown)}`)
}

/** node:vm enforces the timeout, but is not a security boundary. A script is code that the workflow trusts. */
export function runJavaScript(run: JavaScriptRun, context: Context): ScriptResult {
  const beans = new Beans(context)
  const { source } = run
  let result: unknown
  try {
    const options = { filename: FILENAME, timeout: SCRIPT_TIME_LIMIT_MS }
    result = vm.runInContext(source, makeGlobals(run, beans, context), options)
  } catch (thrown) {
    if (beans.needed) return { needsJava: beans.needed }
    const error = toScriptError(thrown)
    if (error.message.includes('SyntaxError') && RHINO_SYNTAX.test(source))
      return { needsJava: "Rhino's syntax" }
    // Java's `length()` cannot coexist with JavaScript's `length`, so the calls are rewritten and the script
    // is rerun.
    const plain = source.replace(JAVA_LENGTH_CALL, '.length')
    if (error.message.endsWith('.length is not a function') && plain !== source)
      return runJavaScript({ ...run, source: plain }, context)
    throw error
  }
  // The script may have caught the "needs Java" error, and continued to a wrong result.
  if (beans.needed) return { needsJava: beans.needed }
  beans.commit()
  return { result }
}
