import { define, type Definition } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { MAPPER, type Mapper } from '../kinds.js'
import { exampleWith, PLAIN_MAPPER, UNUSED_FROM_AND_TO } from './common.js'

export const mapByAll = (mappers: Mapper[]): Mapper =>
  Object.assign(
    async (name: string) => {
      const names: string[] = []
      for (const mapper of mappers) names.push(...(await mapper(name)))
      return names
    },
    { always: mappers.flatMap(({ always = [] }) => always) },
  )

const mapInTurn =
  (mappers: Mapper[]): Mapper =>
  async (name) => {
    let names = [name]
    for (const mapper of mappers) {
      const mapped: string[] = []
      for (const each of names) mapped.push(...(await mapper(each)))
      names = mapped
    }
    return names
  }

const mapByFirst =
  (mappers: Mapper[]): Mapper =>
  async (name) => {
    for (const mapper of mappers) {
      const names = await mapper(name)
      if (names.length > 0) return names
    }
    return []
  }

const container = (
  traits: { name: string; summary: string; example: string },
  combine: (mappers: Mapper[]) => Mapper,
): Definition<Mapper> =>
  define(MAPPER, {
    ...PLAIN_MAPPER,
    ...traits,
    attributes: UNUSED_FROM_AND_TO,
    children: { mappers: many(MAPPER, 'The mappers, in order.') },
    evaluate: ({ mappers }) => combine(mappers),
  })

export const compositemapper = container(
  {
    name: 'compositemapper',
    summary: 'Maps a name with every nested mapper, and gives all the results.',
    example: exampleWith("compositemapper(globmapper('*.ts', '*.js'), globmapper('*.ts', '*.js.map'))"),
  },
  mapByAll,
)

export const chainedmapper = container(
  {
    name: 'chainedmapper',
    summary: 'Passes the results of each nested mapper to the next.',
    example: exampleWith("chainedmapper(flattenmapper(), globmapper('*.c', '../obj/*.o'))"),
  },
  mapInTurn,
)

export const firstmatchmapper = container(
  {
    name: 'firstmatchmapper',
    summary: 'Maps a name by the first nested mapper that applies to it.',
    example: exampleWith(
      "firstmatchmapper(globmapper('*.ts', '../dist/*.js'), globmapper('*', '../dist/*'))",
    ),
  },
  mapByFirst,
)
