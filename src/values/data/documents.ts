import { DATA, TEXT } from '../../engine/model/types.js'
import type { Value } from '../../engine/model/value.js'
import { optional, text } from '../../engine/declaring/attributes.js'
import { type Definition, valueFunction } from '../../engine/declaring/definition.js'
import { type Format, loadData } from './load.js'
import { sourceAttributes, sourceOf, sourceSlot } from './source.js'

function documentReader(traits: { name: Format; summary: string; example: string }): Definition<Value> {
  return valueFunction({
    ...traits,
    gives: traits.name === 'read' ? TEXT : DATA,
    pure: true,
    attributes: {
      ...sourceAttributes,
      encoding: optional(text, "The file's encoding, if it is not Unicode and the file does not declare it."),
    },
    positional: ['file'],
    children: sourceSlot,
    evaluate: async (input, context) =>
      loadData(await sourceOf(input, context), traits.name, context, input.encoding),
  })
}

export const read = documentReader({
  name: 'read',
  summary: 'The text of a file or resource. Line ends become `\\n`, and a final line end is removed.',
  example: "read('VERSION') == '1.4.0'",
})

export const json = documentReader({
  name: 'json',
  summary: 'The data in a JSON file or resource, which may have comments and trailing commas.',
  example: "json('package.json').version == '1.4.0'",
})

export const yaml = documentReader({
  name: 'yaml',
  summary: 'The data in a YAML file or resource. Several documents read as a list.',
  example: "yaml('Chart.yaml').appVersion == '1.4.0'",
})

export const toml = documentReader({
  name: 'toml',
  summary: 'The data in a TOML file or resource.',
  example: "toml('Cargo.toml').package.version == '1.4.0'",
})

export const xml = documentReader({
  name: 'xml',
  summary:
    "An XML file or resource. `.name` selects child elements, `[0]` one of several, and `['@name']` an attribute; an element reads as its text.",
  example: "xml('pom.xml').project.version == '1.4.0'",
})

export const properties = documentReader({
  name: 'properties',
  summary:
    'The entries of a Java properties file or resource. A file named like `.env` or `prod.env` is read as dotenv.',
  example: "properties('gradle.properties').version == '1.4.0'",
})
