// GitHub's published description of its REST API, as the judge of what the stand-in takes and gives.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import Ajv from 'ajv'
import addFormats from 'ajv-formats'

// The package's own entry loads every description that it has.
const file = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json')
const description = JSON.parse(fs.readFileSync(file, 'utf8'))

const resolve = (node) =>
  node.$ref
    ? resolve(
        node.$ref
          .split('/')
          .slice(1)
          .reduce((owner, key) => owner[key], description),
      )
    : node

/** OpenAPI 3.0 as plain JSON Schema. */
function toJsonSchema(node) {
  const {
    nullable,
    properties,
    items,
    allOf,
    anyOf,
    oneOf,
    type,
    format,
    required,
    enum: values,
  } = resolve(node)
  const schema = {
    type,
    format,
    required,
    enum: values,
    properties:
      properties &&
      Object.fromEntries(Object.entries(properties).map(([key, each]) => [key, toJsonSchema(each)])),
    items: items && toJsonSchema(items),
    allOf: allOf?.map(toJsonSchema),
    anyOf: (anyOf ?? oneOf)?.map(toJsonSchema),
  }
  return nullable ? { anyOf: [{ type: 'null' }, schema] } : schema
}

const bodies = addFormats(new Ajv({ strict: false, logger: false, code: { optimize: false } }))
const parameters = addFormats(new Ajv({ strict: false, logger: false, coerceTypes: true }))
const validators = new Map()

function validate(ajv, schema, value, what) {
  if (!validators.has(schema)) validators.set(schema, ajv.compile(toJsonSchema(schema)))
  const validator = validators.get(schema)
  if (!validator(value)) throw new Error(`${what}: ${ajv.errorsText(validator.errors)}`)
}

const SAMPLES = { 'date-time': '2026-01-01T00:00:00Z', uri: 'https://example.test/', email: 'a@example.test' }

/** Adds the required fields that a test does not care about, and refuses a field that GitHub does not describe. */
function complete(node, given, where) {
  const schema = resolve(node)
  if (given === null || (given === undefined && schema.nullable)) return null
  const choices = (schema.oneOf ?? schema.anyOf)?.map(resolve)
  if (choices) {
    const fits = ({ properties = {} }) => Object.keys(given ?? {}).every((key) => key in properties)
    return complete(choices.find(fits) ?? choices[0], given, where)
  }
  if (schema.type === 'array') return (given ?? []).map((item) => complete(schema.items, item, where))
  if (schema.type !== 'object' && !schema.properties)
    return (
      given ??
      schema.enum?.[0] ??
      { integer: 1, number: 1, boolean: false }[schema.type] ??
      SAMPLES[schema.format] ??
      'text'
    )
  const stated = Object.keys(given ?? {}).filter((key) => given[key] !== undefined)
  return Object.fromEntries(
    [...new Set([...stated, ...(schema.required ?? [])])].map((key) => {
      // The description requires a few fields that it does not describe.
      if (!schema.properties?.[key] && !stated.includes(key)) return [key, null]
      if (!schema.properties?.[key]) throw new Error(`${where} has no field ${key}`)
      return [key, complete(schema.properties[key], given?.[key], `${where}.${key}`)]
    }),
  )
}

/** One GET operation. It throws where GitHub has none for this path. */
export function operation(template) {
  const described = description.paths[template]?.get
  if (!described) throw new Error(`GitHub describes no GET ${template}`)
  const declared = described.parameters.map(resolve)
  const segment = (_, name) =>
    `(?<${name}>${declared.find((each) => each.name === name)['x-multi-segment'] ? '.+' : '[^/]+'})`
  const pattern = new RegExp(`^${template.replace(/\{(\w+)\}/g, segment)}$`)
  return {
    /** The parameters of a request, or undefined where it is for another route. */
    read(url) {
      const inPath = pattern.exec(url.pathname)?.groups
      if (!inPath) return undefined
      const given = [
        ...Object.entries(inPath).map(([name, value]) => ['path', name, decodeURIComponent(value)]),
        ...[...url.searchParams].map((pair) => ['query', ...pair]),
      ]
      for (const [place, name, value] of given) {
        const parameter = declared.find((each) => each.name === name && each.in === place)
        if (!parameter) throw new Error(`${template} has no parameter ${name}`)
        validate(parameters, parameter.schema, value, `${template} ${name}`)
      }
      return Object.fromEntries(given.map(([, name, value]) => [name, value]))
    },
    /** A whole, valid body with these fields. */
    reply(fields) {
      const { schema } = resolve(described.responses[200]).content['application/json']
      const body = complete(schema, fields, template)
      validate(bodies, schema, body, template)
      return body
    },
  }
}

export function errorBody(status, message) {
  const body = { message, status: String(status), documentation_url: 'https://docs.github.com/rest' }
  validate(bodies, description.components.schemas['basic-error'], body, 'an error')
  return body
}
