import type { ClassLoader } from '../../java/classes/class-loader.js'
import { classpathMarkup, markup } from '../../java/ant/markup.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition, type Definition, task } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { GateError, NotYet } from '../../support/errors.js'
import { rawAttribute } from '../../syntax/tree.js'
import type { DefinerInput, DefinerName } from './definer-input.js'
import { addOwn } from '../../java/ant/own-definitions.js'
import { refusedTask } from './refused-task.js'

/**
 * The settings of a `<typedef>`, `<taskdef>` or `<componentdef>`, which apply to all the classes that it
 * defines.
 */
export interface Definer extends Pick<DefinerInput, 'onerror' | 'adapter' | 'adaptto' | 'reverseloader'> {
  kind: DefinerName
  namespace: string
  classpath: string[] | undefined
  loader: ClassLoader
}

// If Ant is not installed, only the names of its classes are known, so these patterns go by package.
const CONDITION_CLASS = /^org\.apache\.tools\.ant\.taskdefs\.condition\.(?!ConditionBase$)/
const TASK_CLASS = /^org\.apache\.tools\.ant\.(Task$|taskdefs\.(?!condition\.))/

interface Roles {
  isCondition: boolean
  isTask: boolean
}

/** What the class can be used as, or why Ant could not define it. */
async function rolesOf(
  className: string,
  { kind, loader, adapter, adaptto }: Definer,
): Promise<Roles | string> {
  const load = (name: string) => (loader.isAssumedToExist(name) ? undefined : loader.load(name))
  for (const helper of [adapter, adaptto]) {
    const loaded = helper === undefined ? undefined : await load(helper)
    if (typeof loaded === 'string') return loaded
  }
  const loaded = await load(className)
  if (typeof loaded === 'string') return loaded
  const ancestry = loaded ? await loader.ancestry(loaded) : new Map([[className, undefined]])
  const inheritsFrom = (pattern: RegExp): boolean => [...ancestry.keys()].some((name) => pattern.test(name))
  const mayExecute = [...ancestry].some(([name, file]) =>
    file
      ? file.methods.some(
          (each) => each.name === 'execute' && each.isPublic && each.descriptor.startsWith('()'),
        )
      : TASK_CLASS.test(name),
  )
  if (kind === 'taskdef' && adapter === undefined && !mayExecute)
    return `class ${className} is no task, as it has no public execute(); define it with <typedef>`
  return {
    isCondition: inheritsFrom(CONDITION_CLASS),
    isTask: kind === 'taskdef' || inheritsFrom(TASK_CLASS),
  }
}

const javaCondition = (name: string, className: string, unusable?: string): Definition =>
  condition({
    name,
    runs: 'script',
    summary: 'A Java condition.',
    unchecked: 'everything',
    async evaluate(_, context) {
      if (unusable) throw new NotYet(`<${name}> cannot be used, as ${unusable}`)
      if (context.element.syntax !== 'xml') throw new GateError(`${name} is a Java class; write it as XML`)
      const { conditionInAnt } = await import('../../java/ant/ant.js')
      return conditionInAnt(context.element, `the Java class ${className}`, context)
    },
  })

/**
 * Declares a data type that does nothing itself. It is recorded for Java conditions and scripts that refer to
 * it.
 */
function javaDataType(name: string): Definition {
  const definition: Definition = task({
    name,
    summary: 'A Java data type.',
    pure: true,
    unchecked: 'everything',
    evaluate(_, { element, project }) {
      const id = rawAttribute(element, 'id')
      if (id !== undefined)
        project.references.set(id, { definition, element, attributes: [], children: [], guards: [] })
    },
  })
  return definition
}

function declarationsOf(
  name: string,
  className: string,
  roles: Roles | string,
  mayShadow: boolean,
): Definition[] {
  const asCondition = javaCondition(name, className, typeof roles === 'string' ? roles : undefined)
  if (typeof roles === 'string') return mayShadow ? [] : [asCondition]
  const asTask = refusedTask(
    name,
    `is the Java task ${className}, which may change things, so antgate does not run it`,
  )
  if (roles.isCondition) {
    const isStatementHere: Definition['isStatementHere'] = (element) =>
      rawAttribute(element, 'property') !== undefined
    return roles.isTask ? [{ ...asTask, isStatementHere }, asCondition] : [asCondition]
  }
  // An adapter might still turn the class into a condition, and only Ant can determine that.
  return [roles.isTask ? asTask : javaDataType(name), ...(mayShadow ? [] : [asCondition])]
}

export async function defineClass(
  name: string,
  className: string,
  definer: Definer,
  context: Context,
): Promise<void> {
  const { project } = context
  const { kind, namespace, onerror, classpath = [], adapter, adaptto, reverseloader } = definer
  const builtIn = project.run.registry.named(name).filter((each) => each.name === name)
  // AntUnit's assertions and Ant's own antlibs need no Java here.
  if (namespace && builtIn.some((each) => (each.namespace ?? each.kind.namespace) === namespace)) return
  const roles = await rolesOf(className, definer)
  const unusable = typeof roles === 'string' ? roles : undefined
  if (unusable && onerror !== 'ignore') {
    const message = `<${kind}> cannot define ${name}, as ${unusable}`
    if (onerror === 'report') return project.run.warn(message)
    throw new NotYet(message)
  }
  // Classes from one classpath must share a loader, or they could not be nested in one another.
  const loaderref = classpath.length > 0 ? `(loader) ${classpath.join(';')}` : undefined
  const forAnt = markup(
    kind,
    { name, classname: className, adapter, adaptto, loaderref, reverseloader: reverseloader || undefined },
    classpathMarkup(classpath),
  )
  const mayShadow = !namespace && builtIn.some((each) => each.kind === CONDITION)
  const own = { name, namespace, forAnt, unusable, isNestedOnly: kind === 'componentdef' }
  addOwn(project, own, declarationsOf(name, className, roles, mayShadow))
}
