/** The selectors that compare a file with its counterpart under another folder. */
import { file as path, flag, oneOf, optional, required } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { define, type Input } from '../../engine/declaring/definition.js'
import { maybe } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { resolveFile, showPath } from '../../support/paths.js'
import { defaultGranularity } from '../comparison.js'
import { FILE_SELECTOR, type FileSelector, MAPPER } from '../kinds.js'
import type { Resource } from '../resource.js'
import { FileResource } from '../file-resource.js'
import { granularity } from './date.js'
import { createSelector } from './create-selector.js'

const attributes = { targetdir: required(path, 'The folder of the counterparts.') }
const children = {
  mapper: maybe(
    MAPPER,
    "Maps a file's name to its counterpart's. A file that is not mapped is not selected.",
  ),
}

function counterpartSelector(
  wanted: string,
  { targetdir, mapper }: Input<typeof attributes, typeof children>,
  { project }: Context,
  test: (file: Resource, counterpart: Resource) => Promise<boolean>,
): FileSelector {
  async function counterpartsOf(file: Resource): Promise<Resource[]> {
    const base = { basedir: targetdir, platform: project.platform }
    const names = mapper ? await mapper(file.name) : [file.name]
    return names.map((name) => new FileResource(resolveFile(base, name), project))
  }
  return createSelector(
    `${wanted} counterpart in ${showPath(project, targetdir)}`,
    async (file) => {
      const [counterpart, another] = await counterpartsOf(file)
      if (another)
        throw new GateError(`the mapper gives ${file.label} several counterparts, where one is needed`)
      return counterpart !== undefined && test(file, counterpart)
    },
    async (file) => {
      const [counterpart] = await counterpartsOf(file)
      if (!counterpart) return 'is not mapped to any name'
      return `maps to ${(await counterpart.stat()).exists ? '' : 'the missing '}${counterpart.label}`
    },
  )
}

export const present = define(FILE_SELECTOR, {
  name: 'present',
  summary: 'Selects files that have a counterpart under another folder, or those that have none.',
  example: "count(fileset('docs/en', present('docs/de', present='srconly'))) == 0",
  attributes: {
    ...attributes,
    present: optional(
      oneOf('srconly', 'both'),
      'With `both` the counterpart must exist, and with `srconly` it must not.',
      'both',
    ),
  },
  positional: ['targetdir'],
  children,
  evaluate(input, context) {
    const isWanted = input.present === 'both'
    return counterpartSelector(
      isWanted ? 'a' : 'no',
      input,
      context,
      async (_, other) => (await other.stat()).exists === isWanted,
    )
  },
})

export const depend = define(FILE_SELECTOR, {
  name: 'depend',
  summary: 'Selects files whose counterpart under another folder is older or missing.',
  example: "exists('src/**/*.ts') and count(fileset('src', depend('dist', globmapper('*.ts', '*.js')))) == 0",
  attributes: { ...attributes, granularity },
  positional: ['targetdir'],
  children,
  evaluate: (input, context) =>
    counterpartSelector('an older or missing', input, context, async (file, counterpart) => {
      const [own, other] = [await file.stat(), await counterpart.stat()]
      const tolerance = input.granularity ?? defaultGranularity(context.project.platform)
      return own.exists && (!other.exists || own.modified - tolerance > other.modified)
    }),
})

export const different = define(FILE_SELECTOR, {
  name: 'different',
  summary: 'Selects files whose counterpart under another folder differs or is missing.',
  example: "count(fileset('expected', different('actual'))) == 0",
  attributes: {
    ...attributes,
    ignoreFileTimes: optional(flag, 'Whether the times of modification may differ.', true),
    ignoreContents: optional(
      flag,
      'Whether files of the same size count as the same, without being read.',
      false,
    ),
    granularity,
  },
  positional: ['targetdir'],
  children,
  async evaluate(input, context) {
    const { compareContent } = await import('../compare-content.js')
    const tolerance = input.granularity ?? defaultGranularity(context.project.platform)
    return counterpartSelector('a different or missing', input, context, async (file, counterpart) => {
      const [own, other] = [await file.stat(), await counterpart.stat()]
      if (own.exists !== other.exists || own.size !== other.size) return true
      if (!input.ignoreFileTimes && Math.abs(own.modified - other.modified) > tolerance) return true
      if (input.ignoreContents || !own.exists) return false
      if (own.directory || other.directory) return true
      return (await compareContent(file, counterpart, false, context.signal)) !== 0
    })
  },
})
