import type { Context } from '../../engine/declaring/context.js'
import { findOwn, ownDefinitions } from './own-definitions.js'
import { escapeDollars, type Markup, markup, pathElements } from './markup.js'

const escapeXml = (text: string): string =>
  text.replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)

export function toXml({ name, namespace, attributes, children, text }: Markup): string {
  const written = attributes.map((each, index) => {
    const pair = `${each.name}="${escapeXml(String(each.value))}"`
    return each.namespace ? ` xmlns:n${index}="${escapeXml(each.namespace)}" n${index}:${pair}` : ` ${pair}`
  })
  const content = escapeXml(text) + children.map(toXml).join('')
  return `<${name} xmlns="${escapeXml(namespace)}"${written.join('')}>${content}</${name}>`
}

const textsIn = ({ name, attributes, children, text }: Markup): string[] => [
  name,
  text,
  ...attributes.map(({ value }) => String(value)),
  ...children.flatMap(textsIn),
]

/** Returns every word in the text that could name a property, a reference or a definition. */
const wordsIn = (text: string): string[] => [
  text,
  ...(text.match(/[\p{L}\p{N}_.-]+/gu) ?? []),
  ...text.split(/\W+/),
]

async function referenceMarkup(id: string, context: Context): Promise<Markup | undefined> {
  const { definition, element } = context.findReference(id) ?? {}
  const kind = definition?.kind
  if (kind?.toPaths)
    return markup('path', { id }, pathElements(await kind.toPaths(await context.dereference(id, kind))))
  const isData = element && (kind?.referable || findOwn(context.project, element.name, element.namespace))
  return isData ? element : undefined
}

export interface Dependencies {
  /** Definitions, then references, each in the order of the source. */
  preamble: Markup[]
  words: Set<string>
}

/** Collects the definitions and references that an element mentions, directly or through one another. */
export async function collectDependencies(subject: Markup, context: Context): Promise<Dependencies> {
  const { properties, references, store } = context.project
  const { definitions } = store.get(ownDefinitions)
  const found = new Map<unknown, Markup>()
  const words = new Set<string>()
  const mention = (element: Markup): void => {
    for (const text of textsIn(element)) {
      const values = Array.from(
        text.matchAll(/\$\{([^}]*)\}/g),
        ([, name = '']) => properties.get(name) ?? '',
      )
      for (const word of [...values, ...wordsIn(text)]) words.add(word)
    }
  }
  const take = (key: unknown, element: Markup | undefined): void => {
    if (!element) return
    found.set(key, element)
    mention(element)
  }
  mention(subject)
  // A Set's iterator also visits the words that are added during the loop.
  for (const word of words) {
    for (const each of definitions) if (each.name === word && !each.unusable) take(each, each.forAnt)
    take(word, await referenceMarkup(word, context))
  }
  return { preamble: [...definitions, ...references.keys()].flatMap((key) => found.get(key) ?? []), words }
}

const escapeEntry = (text: string): string =>
  text.replace(/[^\w./$-]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)

/**
 * Formats the current properties as a file for Ant to load. Ant reads the environment itself, and the event
 * is too large to list, so `env.*`, `github.*` and `runner.*` are looked up only where `words` mentions them.
 */
export function propertiesFile(words: Set<string>, { project }: Context, except: string): string {
  const listed = project.properties
    .names()
    .filter((name) => !name.startsWith('env.') || project.run.given.has(name))
  const mentioned = [...words].filter((word) => /^(env|github|runner)\./.test(word))
  return [...new Set([...listed, ...mentioned])]
    .flatMap((name) => {
      const value = project.properties.get(name)
      return value === undefined || name === except
        ? []
        : `${escapeEntry(name)}=${escapeEntry(escapeDollars(value))}\n`
    })
    .join('')
}
