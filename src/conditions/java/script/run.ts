import fs from 'node:fs'
import type { Context } from '../../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../../engine/model/explanation.js'
import { readText } from '../../../resources/content.js'
import { FileResource } from '../../../resources/file-resource.js'
import { GateError } from '../../../support/errors.js'
import { quote } from '../../../support/wording.js'
import { classpathMarkup, type Markup, markup } from '../../../java/ant/markup.js'
import type { Script } from './attributes.js'
import { type JavaScriptRun, runJavaScript } from '../../../java/script/javascript.js'

/** Where Linux distributions install Rhino. Java has had no JavaScript engine of its own since version 15. */
const SYSTEM_RHINO = ['/usr/share/java/js.jar', '/usr/share/java/rhino.jar']

const isJavaScript = (language: string): boolean =>
  /^(javascript|js|ecmascript|rhino|nashorn)$/i.test(language)

export async function sourceOf({ src, encoding, script }: Script, context: Context): Promise<string> {
  return (
    (src === undefined ? '' : await readText(new FileResource(src, context.project), context, encoding)) +
    script
  )
}

/** Builds the XML element that makes Ant run the script. */
export function scriptMarkup(name: string, script: Script, more: Record<string, string | boolean>): Markup {
  const language = isJavaScript(script.language) ? 'javascript' : script.language
  const { manager, setbeans, src, encoding, classpath = [] } = script
  const engines = isJavaScript(language) ? SYSTEM_RHINO.filter((jar) => fs.existsSync(jar)).slice(0, 1) : []
  // setbeans is written only when false, because older versions of Ant lack it on some elements.
  const attributes = { language, manager, setbeans: setbeans ? undefined : false, src, encoding, ...more }
  return { ...markup(name, attributes, classpathMarkup([...classpath, ...engines])), text: script.script }
}

/**
 * Runs the script in this process if possible. Otherwise it returns a noun phrase that says what needs Ant,
 * for use in a message.
 */
export function tryInProcess(
  { language, setbeans }: Script,
  source: string,
  bind: JavaScriptRun['bind'],
  context: Context,
): { result: unknown } | string {
  if (!isJavaScript(language)) return `a script in ${quote(language)}`
  const run = runJavaScript({ source, setbeans, bind }, context)
  return 'result' in run ? run : `a script that uses ${run.needsJava}`
}

export async function evaluateScript(script: Script, initial: boolean, context: Context): Promise<Verdict> {
  const source = await sourceOf(script, context)
  let value = initial
  let isSet = false
  const setValue = (next: unknown): void => {
    // Only a real boolean is accepted, because a truthy value such as the text 'false' could pass by mistake.
    if (typeof next !== 'boolean') throw new GateError('the script must set self.value to true or false')
    ;[value, isSet] = [next, true]
  }
  const bind: JavaScriptRun['bind'] = () => {
    ;[value, isSet] = [initial, false]
    const self = { getValue: () => value, setValue }
    return { self: Object.defineProperty(self, 'value', { get: () => value, set: setValue }) }
  }
  const run = tryInProcess(script, source, bind, context)
  if (typeof run === 'string') {
    const { conditionInAnt } = await import('../../../java/ant/ant.js')
    const inline = { ...script, script: source, src: undefined, encoding: undefined }
    return conditionInAnt(scriptMarkup('scriptcondition', inline, { value: initial }), run, context)
  }
  if (typeof run.result === 'boolean') return verdict(run.result, `ended in ${run.result}`)
  return verdict(
    value,
    isSet ? `set self.value to ${value}` : `did not end in true or false, so value=${value} counts`,
  )
}
