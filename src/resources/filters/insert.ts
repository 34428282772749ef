import { file, optional, required, text } from '../../engine/declaring/attributes.js'
import { define, part } from '../../engine/declaring/definition.js'
import { expandText } from '../../engine/state/expansion.js'
import { many, maybe } from '../../engine/declaring/slots.js'
import { decodeProperties } from '../../java/formats/properties.js'
import { PROPERTY_SET } from '../property-set.js'
import { readBytes, readText } from '../content.js'
import { FileResource } from '../file-resource.js'
import { exampleWith, FILTER } from './kinds.js'

export const concatfilter = define(FILTER, {
  name: 'concatfilter',
  summary: 'Puts the text of a file before the text, or after it.',
  example: exampleWith('<concatfilter prepend="LICENSE"/>'),
  exactCase: true,
  attributes: {
    prepend: optional(file, 'The file that goes before.'),
    append: optional(file, 'The file that goes after.'),
  },
  evaluate({ prepend, append }, context) {
    const read = async (path: string | undefined): Promise<string> =>
      path === undefined ? '' : readText(new FileResource(path, context.project), context)
    return async (text) => (await read(prepend)) + text + (await read(append))
  },
})

export const expandproperties = define(FILTER, {
  name: 'expandproperties',
  summary: 'Replaces each `${name}` with the value of that property.',
  example: exampleWith('<expandproperties/>'),
  pure: true,
  children: { propertyset: maybe(PROPERTY_SET, 'The only properties to use.') },
  evaluate({ propertyset }, context) {
    if (!propertyset) return (text) => context.expand(text)
    return async (text) => {
      const values = await propertyset.values()
      return expandText(text, (name) => values.get(name))
    }
  },
})

const token = part({
  name: 'token',
  summary: 'A token, and what replaces it.',
  attributes: { key: required(text, 'Its name.'), value: required(text, 'What replaces it.') },
  positional: ['key', 'value'],
  evaluate: ({ key, value }): [string, string] => [key, value],
})

const escapeRegex = (text: string): string => text.replace(/[^\w]/g, (character) => `\\${character}`)

export const replacetokens = define(FILTER, {
  name: 'replacetokens',
  summary: 'Replaces tokens like `@VERSION@`.',
  example: exampleWith('<replacetokens><token key="VERSION" value="1.4.0"/></replacetokens>'),
  pure: true,
  attributes: {
    begintoken: optional(text, 'What starts a token.', '@'),
    endtoken: optional(text, 'What ends a token.', '@'),
    propertiesResource: optional(file, 'A `.properties` file with more tokens.'),
  },
  children: { tokens: many(token, 'The tokens.') },
  async evaluate({ begintoken, endtoken, propertiesResource, tokens }, context) {
    if (propertiesResource !== undefined) {
      const source = new FileResource(propertiesResource, context.project)
      context.mayChange()
      tokens = [
        ...decodeProperties(await readBytes(source, context), source.label, context.project.run.warn),
        ...tokens,
      ]
    }
    const values = new Map(tokens.map(([key, value]) => [begintoken + key + endtoken, value]))
    values.delete('')
    // If one token is a prefix of another, the shorter token wins.
    const pattern = new RegExp([...values.keys()].sort().map(escapeRegex).join('|') || '(?!)', 'g')
    return (text) => Promise.resolve(text.replace(pattern, (found) => values.get(found) ?? found))
  },
})
