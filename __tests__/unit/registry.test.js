import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { CATALOGUE_FILE, formatCatalogue } from '../../scripts/bundle/catalogue.js'
import { treesOf } from '../../src/gate/retry-units.ts'
import { DEFINITIONS, GROUPS } from '../../src/registry/all.ts'
import { elementsFor } from '../../src/registry/index.ts'
import { findListings } from '../../src/registry/listing.ts'
import { makeSource, parseSource } from '../../src/syntax/parse.ts'

async function loadedFor(source) {
  const registry = await elementsFor(treesOf(await parseSource(makeSource(source))))
  return registry.all().map(({ name, kind }) => `${kind.name} ${name}`)
}

describe('the catalogue', () => {
  it('is current', () => {
    const committed = fs.readFileSync(CATALOGUE_FILE, 'utf8').replaceAll('\r\n', '\n')
    expect(committed, 'Run `npm run bundle`.').toBe(formatCatalogue(GROUPS))
  })

  it('loads every declaration that is not refused, in the order of all.ts', async () => {
    const refused = Object.values(GROUPS['tasks/refused'])
    for (const name of new Set(DEFINITIONS.map((each) => each.name.toLowerCase()))) {
      const loaded = await Promise.all(findListings(name).map((listing) => listing.load()))
      const declared = DEFINITIONS.filter((each) => each.name.toLowerCase() === name)
      expect(loaded, name).toEqual(declared.map((each) => (refused.includes(each) ? undefined : each)))
    }
  })
})

describe('loading by name', () => {
  it.each([
    ["exists('a') and true", ['condition and', 'condition exists', 'value (literal)']],
    ['<project><sequential><os/></sequential></project>', ['condition os', 'statement sequential']],
    [
      '<resourcecount count="1"><fileset><depth/><include/></fileset></resourcecount>',
      ['condition resourcecount', 'file selector depth', 'file set fileset', 'statement resourcecount'],
    ],
  ])('%s loads only what it names', async (source, wanted) => {
    expect((await loadedFor(source)).sort()).toEqual(wanted)
  })

  it.each([
    "exsts('a')",
    "typefound('x')",
    '<import file="a.xml"/>',
    '<property url="file:a"/>',
    '<javac/>',
    '<constructor/>',
  ])('%s loads everything', async (source) =>
    expect(await loadedFor(source)).toHaveLength(DEFINITIONS.length),
  )
})
