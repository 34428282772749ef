import { optional, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { type Input, renamed } from '../../engine/declaring/definition.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { many } from '../../engine/declaring/slots.js'
import { path, pathList } from '../files/path.js'
import { PATH } from '../kinds.js'
import type { ClassLoader, Search } from '../../java/classes/class-loader.js'

export const classpathAttributes = {
  classpath: optional(pathList, 'Jars and folders to look in, separated by `:` or `;`.'),
  classpathref: optional(text, 'The id of a `<path>` to look in.'),
}

export const classpathSlot = {
  classpaths: many(renamed(path, 'classpath'), 'More jars and folders to look in.'),
}

/** Combines `classpath`, `classpathref` and nested `<classpath>` elements. Returns undefined if none is given. */
export async function classpathOf(
  { classpath, classpathref, classpaths }: Input<typeof classpathAttributes, typeof classpathSlot>,
  context: Context,
): Promise<string[] | undefined> {
  const paths =
    classpathref === undefined ? classpaths : [await context.dereference(classpathref, PATH), ...classpaths]
  if (classpath === undefined && paths.length === 0) return undefined
  return [...(classpath ?? []), ...(await Promise.all(paths.map((each) => each.entries()))).flat()]
}

export async function classLoaderFor(search: Search, context: Context): Promise<ClassLoader> {
  const { ClassLoader } = await import('../../java/classes/class-loader.js')
  return new ClassLoader(search, context)
}

/** Whether Java could load the class. The reason is a whole clause: `class a.B is in lib/b.jar`. */
export async function findClass(name: string, search: Search, context: Context): Promise<Verdict> {
  const found = await (await classLoaderFor(search, context)).load(name)
  return typeof found === 'string'
    ? verdict(false, found)
    : verdict(true, `class ${name} is in ${found.place}`)
}

/** As in Ant, `ignoreSystemClasses` has no bearing on resources. */
export async function findResource(name: string, { classpath }: Search, context: Context): Promise<Verdict> {
  const loader = await classLoaderFor({ classpath }, context)
  const item = await loader.find(name)
  return verdict(
    item !== undefined,
    `resource ${name} is ${item ? `in ${item.place}` : `not ${loader.searchedPlaces}`}`,
  )
}
