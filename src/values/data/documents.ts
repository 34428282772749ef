import { file, optional, text } from '../../engine/declaring/attributes.js'
import { type Definition, valueFunction } from '../../engine/declaring/definition.js'
import { maybe } from '../../engine/declaring/slots.js'
import type { Value } from '../../engine/answers/value.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import { readText } from '../../resources/content.js'
import { FileResource } from '../../resources/file-resource.js'
import { normalizeLineEnds } from '../../support/decode.js'
import { GateError, messageOf, NotYet } from '../../support/errors.js'
import { parseJson } from './formats/json.js'

interface Format {
  name: string
  summary: string
  example: string
  /** Throws the place and the cause, but none of the content, which may be secret. */
  parse: (text: string) => Value | Promise<Value>
}

function documentReader({ parse, ...traits }: Format): Definition<Value> {
  return valueFunction({
    ...traits,
    pure: true,
    attributes: {
      file: optional(file, 'The file to read.'),
      encoding: optional(text, 'Its encoding, where that is neither Unicode nor declared.'),
    },
    positional: ['file'],
    children: { resource: maybe(COLLECTION, 'A resource to read instead, such as `url(…)`.') },
    async evaluate({ file, encoding, resource }, context) {
      if ((file === undefined) === (resource === undefined))
        throw new GateError(`${traits.name}() needs one path or one resource`)
      if (file !== undefined) context.mayChange()
      const source = resource ? await onlyResource(resource) : new FileResource(file ?? '', context.project)
      const content = normalizeLineEnds(await readText(source, context, encoding))
      try {
        const value = await parse(content)
        if (source.isFixed) context.project.run.secrets.addPiecesOf(source.name, value)
        return value
      } catch (error) {
        // A file may be half written, and a server that is starting may answer with a page of its own.
        const Problem = source.isFixed ? GateError : NotYet
        throw new Problem(`${source.label} is not valid ${traits.name.toUpperCase()}: ${messageOf(error)}`)
      }
    },
  })
}

export const read = documentReader({
  name: 'read',
  summary: 'The text of a file or resource, with `\\n` for every line end, and without the last one.',
  example: "read('VERSION') == '1.4.0'",
  parse: (content) => (content.endsWith('\n') ? content.slice(0, -1) : content),
})

export const json = documentReader({
  name: 'json',
  summary: 'The data in a JSON file or resource.',
  example: "json('package.json').version == '1.4.0'",
  parse: parseJson,
})

export const yaml = documentReader({
  name: 'yaml',
  summary: 'The data in a YAML file or resource. Several documents read as a list.',
  example: "yaml('Chart.yaml').appVersion == '1.4.0'",
  parse: async (content) => (await import('./formats/yaml.js')).parseYaml(content),
})

export const toml = documentReader({
  name: 'toml',
  summary: 'The data in a TOML file or resource.',
  example: "toml('Cargo.toml').package.version == '1.4.0'",
  parse: async (content) => (await import('./formats/toml.js')).parseToml(content),
})

export const xml = documentReader({
  name: 'xml',
  summary:
    "An XML file or resource. `.name` selects child elements, `[0]` one of several, and `['@name']` an attribute; an element reads as its text.",
  example: "xml('pom.xml').project.version == '1.4.0'",
  parse: async (content) => (await import('./formats/xml.js')).parseXmlDocument(content),
})
