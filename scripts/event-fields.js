// Reduces GitHub's published webhook schemas to the names of the fields, for src/engine/checking/event-fields.ts.
import fs from 'node:fs'
import path from 'node:path'

const root = path.join(import.meta.dirname, '..')
const TABLE = path.join(root, 'src/engine/checking/event-fields.json')
/**
 * Each schema has fields that the others lack. The last describes the REST API, whose objects the events
 * contain.
 */
export const SCHEMA_FILES = [
  'node_modules/@octokit/openapi-webhooks/generated/ghec.json',
  'node_modules/@octokit/webhooks-schemas/schema.json',
  'node_modules/@octokit/openapi/generated/api.github.com.json',
].map((name) => path.join(root, name))

const REST_OBJECTS = {
  repository: 'full-repository',
  pull_request: 'pull-request',
  issue: 'issue',
  release: 'release',
  workflow_run: 'workflow-run',
}
/** Users choose the contents of these fields, so any name may occur inside them. */
const FREE_FORM = ['inputs', 'client_payload', 'payload', 'custom_properties']
/** The fields that every event may have. The tool `act` also adds a field `act`, which is allowed below. */
const COMMON = ['repository', 'sender', 'organization', 'enterprise', 'installation']
const OPEN = Symbol('any field may follow')

/** Adds what a schema describes to a shape, which maps each field to its own shape. */
function add(shape, schema, document, through = []) {
  if (typeof schema !== 'object') return
  if (schema.$ref) {
    if (through.includes(schema.$ref)) return void shape.set(OPEN, true)
    const target = schema.$ref
      .split('/')
      .slice(1)
      .reduce((part, key) => part[key], document)
    return add(shape, target, document, [...through, schema.$ref])
  }
  for (const each of [schema.oneOf, schema.anyOf, schema.allOf].flatMap((list) => list ?? []))
    add(shape, each, document, through)
  const fields = Object.entries({ ...schema.properties, ...(schema.items && { '*': schema.items }) })
  if (fields.length === 0 && schema.additionalProperties) shape.set(OPEN, true)
  if ([schema.type].flat().includes('object')) shape.isObject = true
  for (const [written, inner] of fields) {
    const key = written.toLowerCase()
    if (!shape.has(key)) shape.set(key, new Map())
    if (FREE_FORM.includes(key)) shape.get(key).set(OPEN, true)
    else add(shape.get(key), inner, document, through)
  }
}

function shapesOfEvents(names) {
  const [webhooks, community, rest] = SCHEMA_FILES.map((file) => JSON.parse(fs.readFileSync(file, 'utf8')))
  const events = new Map(names.map((name) => [name, new Map()]))
  for (const [name, shape] of events) {
    const event = name.replace(/_target$/, '')
    for (const { post } of Object.values(webhooks.webhooks)) {
      if (post['x-github'].subcategory.replaceAll('-', '_') === event)
        add(shape, post.requestBody.content['application/json'].schema, webhooks)
    }
    add(shape, community.definitions[`${event}_event`] ?? community.definitions[`${event}$event`], community)
    if (name === 'schedule') add(shape, { properties: { schedule: {}, workflow: {} } })
    if (shape.size === 0) {
      events.delete(name)
      continue
    }
    const common = webhooks.components.schemas['webhook-workflow-dispatch'].properties
    add(
      shape,
      { properties: { act: {}, ...Object.fromEntries(COMMON.map((key) => [key, common[key]])) } },
      webhooks,
    )
    for (const [key, schema] of Object.entries(REST_OBJECTS))
      if (shape.has(key)) add(shape.get(key), rest.components.schemas[schema], rest)
  }
  return events
}

export function writeEventFields() {
  const names = JSON.parse(fs.readFileSync(path.join(TABLE, '../event-names.json'), 'utf8'))
  // Shape 0 is a plain value, and shape 1 is an object that may have any field.
  const numbers = new Map([
    ['', 0],
    ['any', 1],
  ])
  function numberOf(shape) {
    if (shape.has(OPEN) || (shape.size === 0 && shape.isObject)) return 1
    const text = [...shape.keys()]
      .sort()
      .map((key) => `${key}:${numberOf(shape.get(key))}`)
      .join(' ')
    if (!numbers.has(text)) numbers.set(text, numbers.size)
    return numbers.get(text)
  }
  const events = [...shapesOfEvents(names)].map(([name, shape]) => [name, numberOf(shape)])
  const table = { events: Object.fromEntries(events), shapes: [...numbers.keys()] }
  fs.writeFileSync(TABLE, `${JSON.stringify(table, undefined, 2)}\n`)
}
