import { describe, expect, it } from 'vitest'
import { treesOf } from '../../src/gate/subjects.ts'
import { DEFINITIONS } from '../../src/registry/all.ts'
import { elementsFor } from '../../src/registry/index.ts'
import { makeSource, parseSource } from '../../src/syntax/parse.ts'

async function loadedFor(source) {
  const registry = await elementsFor(treesOf(await parseSource(makeSource(source))))
  return registry.all().map(({ name, kind }) => `${kind.name} ${name}`)
}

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

  it.each(["exsts('a')", "typefound('x')", '<import file="a.xml"/>', '<property url="file:a"/>'])(
    '%s loads everything',
    async (source) => expect(await loadedFor(source)).toHaveLength(DEFINITIONS.length),
  )
})
