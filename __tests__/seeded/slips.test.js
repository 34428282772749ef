// A gate that is false does not pass under strict because one name, field or file is misspelt or missing.
import fc from 'fast-check'
import path from 'node:path'
import { expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { scratch } from '../support/scratch.js'

const VALUES = { text: 'broken', number: 12, flag: true, list: ['broken'] }
const plain = (value) => [value].flat().join()
const nest = (names, value) =>
  names.reduceRight((inner, name) => (name ? { [name]: inner } : { other: 1 }), value)
const inFile = (name, content) => ({ files: name ? { [name]: content } : {} })

function asXml([name, ...rest], value) {
  if (name === undefined) return plain(value)
  return name ? `<${name}>${asXml(rest, value)}</${name}>` : '<other/>'
}

const dataFile = (reader, write, kinds = Object.keys(VALUES)) => ({
  from: 'data',
  kinds,
  names: ['results', 'summary', 'status'],
  source: ([file, ...fields]) => `${reader}('${file}').${fields.join('.')}`,
  world: ([file, ...fields], value) => inFile(file, write(fields, value)),
})

/** Where a value comes from. In `world`, an empty name stands for one that was removed. */
const SUBJECTS = [
  dataFile('json', (fields, value) => JSON.stringify(nest(fields, value))),
  dataFile('yaml', (fields, value) => JSON.stringify(nest(fields, value))),
  dataFile(
    'toml',
    (fields, value) => `${fields.map((name) => name || 'other').join('.')} = ${JSON.stringify(value)}`,
  ),
  dataFile('xml', asXml),
  {
    from: 'file',
    kinds: ['text', 'number', 'flag'],
    names: ['results'],
    source: ([file]) => `read('${file}')`,
    world: ([file], value) => inFile(file, plain(value)),
  },
  ...[
    ['variable', 'STATUS', (name) => `env.${name}`, (name, text) => ({ env: { [name]: text } })],
    ['property', 'status', (name) => name, (name, text) => ({ properties: { [name]: text } })],
    ['context', 'ref_name', (name) => `github.${name}`, (_, text) => ({ env: { GITHUB_REF_NAME: text } })],
  ].map(([from, name, source, world]) => ({
    from,
    kinds: ['text', 'number', 'flag'],
    names: [name],
    source: ([written]) => source(written),
    world: ([there], value) => (there ? world(there, plain(value)) : {}),
  })),
  {
    from: 'event',
    kinds: Object.keys(VALUES),
    names: ['release', 'status'],
    source: (fields) => `github.event.${fields.join('.')}`,
    world: (fields, value) => ({ event: nest(fields, value) }),
  },
]

/** Each is false for the value of its kind. `@` is the subject. */
const TESTS = [
  ['text', 'literal', "@ != 'broken'"],
  ['text', 'literal', "not equals(@, 'broken')"],
  ['text', 'literal', "not contains(@, 'oke')"],
  ['text', 'literal', "not startsWith(lower(@), 'br')"],
  ['text', 'literal', "not matches(@, '^b')"],
  ['text', 'literal', "@ not in ['broken', 'down']"],
  ['text', 'literal', `"is \${@}" != 'is broken'`],
  ['text', 'literal', "match(@, 'b.') != 'br'"],
  ['text', 'other', "@ != read('known')"],
  ['text', 'other', "'v' + @ != 'v' + read('known')"],
  ['text', 'sought', "contains('fine', @)"],
  ['text', 'sought', "endsWith('fine', trim(@))"],
  ['text', 'sought', "matches('fine', @)"],
  ['text', 'sought', "resourcecontains('fine', @)"],
  ['text', 'sought', 'available(@)'],
  ['text', 'sought', "count(fileset('.', includes=@)) > 0"],
  ['number', 'number', '@ < 10'],
  ['number', 'number', '@ * 2 != 24'],
  ['flag', 'flag', 'not @'],
  ['flag', 'flag', '@ != true'],
  ['flag', 'flag', 'isfalse(@)'],
  ['list', 'flag', 'count(@) == 0'],
  ['list', 'other', "all(@, x => x != 'broken')"],
  ['list', 'other', "not any(@, x => x == 'broken')"],
  ['list', 'other', "'broken' not in @"],
  ['list', 'other', "count(filter(@, x => x == 'broken')) == 0"],
].map(([kind, use, source]) => ({ kind, use, source }))

/** Conditions that name a file themselves. */
const FILE_TESTS = [
  "not resourcecontains('@', 'broken')",
  "not resourcecontains('@*', 'broken')",
  "length(file='@', when='less', length=3)",
  "size('@') < 3",
  "all(glob('@*'), f => size(f) < 3)",
  "sum(glob('@*'), f => size(f)) < 3",
  "not filesmatch('@', 'known')",
  "not resourcesmatch(file('@'), file('known'))",
  "not resourcecontains(concat(fileset('.', includes='@')), 'broken')",
  "not islastmodified(file('@'), mode='after', millis=1000000)",
]

const AROUND = [
  '@',
  'true and (@)',
  'false or (@)',
  'not (not (@))',
  'a: true\nb: @',
  'v = (@)\na: v',
  'any([1], n => @)',
]

const TYPOS = [
  (name) => name[0] + name[2] + name[1] + name.slice(3),
  (name) => name[0] + name.slice(2),
  (name) => name.slice(0, 2) + name.slice(1),
  (name) => (name === name.toLowerCase() ? name[0].toUpperCase() + name.slice(1) : name.toLowerCase()),
]
const SLIPS = [
  ...TYPOS.map((written) => ({ isTypo: true, written })),
  { written: (name) => `${name}x` },
  { written: (name) => name, isRemoved: true },
]

/** What the language leaves free of doubt, so that a warning is always worth reading. */
function mayPass({ from, names }, { use }, { isTypo }, index) {
  if (isTypo || use === 'number') return false
  if (from === 'event' || from === 'context') return use !== 'sought'
  if (from === 'variable') return use === 'literal' || use === 'flag'
  return from === 'data' && use === 'flag' && index === names.length - 1
}

async function resultOf(source, { files, env, properties, event = {} }) {
  const folder = scratch({ ...files, known: 'broken', fine: 'fine', 'event.json': JSON.stringify(event) })
  const GITHUB_EVENT_PATH = path.join(folder, 'event.json')
  const options = { workingDirectory: folder, env: { ...env, GITHUB_EVENT_PATH }, properties, strict: true }
  return (await evaluate(source, options)).result
}

const fill = (template, part) => template.replace('@', () => part)

it('holds for values', async () => {
  const pairs = SUBJECTS.flatMap((subject) =>
    TESTS.filter(({ kind }) => subject.kinds.includes(kind)).map((test) => [subject, test]),
  )
  const choices = [pairs, AROUND, SLIPS].map((each) => fc.constantFrom(...each))
  await fc.assert(
    fc.asyncProperty(...choices, fc.nat(5), async ([subject, test], around, slip, nth) => {
      const { names } = subject
      const index = nth % names.length
      const gate = (written) => fill(around, fill(test.source, subject.source(written)))
      const world = (there) => subject.world(there, VALUES[test.kind])
      expect(await resultOf(gate(names), world(names)), gate(names)).toBe('false')
      fc.pre(!mayPass(subject, test, slip, index))
      const slipped = gate(names.with(index, slip.written(names[index])))
      expect(
        await resultOf(slipped, world(slip.isRemoved ? names.with(index, '') : names)),
        slipped,
      ).not.toBe('true')
    }),
    { seed: 20261219, numRuns: Number(process.env.SLIP_RUNS ?? 500), endOnFailure: true },
  )
})

it.each(FILE_TESTS)('holds for the file in %s', async (test) => {
  expect(await resultOf(fill(test, 'results'), inFile('results', 'broken'))).toBe('false')
  for (const { written, isRemoved } of SLIPS) {
    const slipped = fill(test, written('results'))
    expect(await resultOf(slipped, inFile(isRemoved ? '' : 'results', 'broken')), slipped).not.toBe('true')
  }
})
