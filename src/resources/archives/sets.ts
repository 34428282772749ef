import { file, flag, integer, optional, text, textType } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { define, type Input, renamed } from '../../engine/declaring/definition.js'
import { many, maybe } from '../../engine/declaring/slots.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { type Element, rawAttribute } from '../../syntax/tree.js'
import { DERIVED } from '../collections/listing.js'
import { union, unite } from '../collections/sets.js'
import { defaultExcludesOf } from '../files/default-excludes.js'
import { fileSetOf, patternRulesOf } from '../files/scanning.js'
import { fileSetAttributes, fileSetSlots } from '../files/scan-input.js'
import { COLLECTION, FILESET, type FileSet } from '../kinds.js'
import type { Resource } from '../resource.js'
import type { Archive } from './formats.js'
import { archiveOf } from './source.js'

const FOR_PACKING = 'Has no effect: it is for making archives.'

const octal = textType('octal', (value) => {
  if (!/^[+-]?[0-7]+$/.test(value)) throw new GateError(`${quote(value)} is not an octal number`)
})

const attributes = {
  src: optional(file, 'The archive.'),
  ...fileSetAttributes,
  dir: optional(file, 'A folder, in place of an archive: the set is then a plain `fileset`.'),
  erroronmissingarchive: optional(flag, 'Whether a missing archive is an error; if not, it is empty.', true),
  encoding: optional(text, "The encoding of the entries' names; UTF-8 by default."),
  prefix: optional(text, FOR_PACKING),
  fullpath: optional(text, FOR_PACKING),
  filemode: optional(octal, FOR_PACKING),
  dirmode: optional(octal, FOR_PACKING),
}

const children = { ...fileSetSlots, archive: maybe(COLLECTION, 'The archive, in place of `src`.') }

const PACKING = /^(prefix|fullpath|filemode|dirmode|username|group|uid|gid)$/i

/** Ant allows the packing attributes together with `refid`, which otherwise must be the only attribute. */
const rewrite = (element: Element): Element =>
  rawAttribute(element, 'refid') === undefined
    ? element
    : { ...element, attributes: element.attributes.filter(({ name }) => !PACKING.test(name)) }

async function archiveSet(
  format: Archive['format'],
  input: Input<typeof attributes, typeof children>,
  context: Context,
): Promise<FileSet> {
  const { name } = context.element
  if (input.prefix && input.fullpath) throw new GateError(`${name} takes prefix or fullpath, not both`)
  if ((input.dir ?? input.file) !== undefined) {
    if (input.src !== undefined || input.archive)
      throw new GateError(`${name} takes an archive or dir, not both`)
    return fileSetOf(input, context)
  }
  const resource = await archiveOf(input.archive ? undefined : input.src, input.archive, context)
  if (input.selectors.length > 0)
    context.project.run.warn(`as in Ant, selectors in ${name} do not apply to an archive; use restrict`)
  return {
    dir: context.project.basedir,
    toText: () => Promise.resolve(resource.name),
    async resources() {
      if (!input.erroronmissingarchive && !(await resource.peek()).exists) return []
      const { filesIn } = await import('./entry-resource.js')
      const rules = await patternRulesOf(input, context)
      return filesIn({ format, resource, encoding: input.encoding }, rules, context.signal)
    },
  }
}

export const zipfileset = define(FILESET, {
  name: 'zipfileset',
  summary: 'The files in a zip or jar file that match patterns.',
  example: "count(zipfileset('app.jar', '**/*.class')) > 0",
  exactCase: true,
  attributes,
  positional: ['src', 'includes'],
  children,
  rewrite,
  evaluate: (input, context) => archiveSet('zip', input, context),
})

export const tarfileset = define(FILESET, {
  name: 'tarfileset',
  summary: 'The files in a tar archive that match patterns.',
  example: "count(tarfileset(gzipresource(file('app.tgz')), includes='**/.env')) == 0",
  exactCase: true,
  attributes: {
    ...attributes,
    username: optional(text, FOR_PACKING),
    group: optional(text, FOR_PACKING),
    uid: optional(integer, FOR_PACKING),
    gid: optional(integer, FOR_PACKING),
  },
  positional: ['src', 'includes'],
  children,
  rewrite,
  evaluate: (input, context) => archiveSet('tar', input, context),
})

export const archives = define(COLLECTION, {
  name: 'archives',
  summary: 'The files in several archives.',
  example: "count(restrict(archives(zips(fileset('lib', '*.jar'))), name('META-INF/LICENSE*'))) > 0",
  ...DERIVED,
  children: {
    zips: many(renamed(union, 'zips', 'Zip and jar files.'), 'The zip archives.'),
    tars: many(renamed(union, 'tars', 'Tar archives.'), 'The tar archives.'),
  },
  evaluate: (input, { project, signal }) => ({
    async resources() {
      const { filesIn } = await import('./entry-resource.js')
      const lists: Resource[][] = []
      for (const format of ['zip', 'tar'] as const) {
        for (const resource of await unite(input[`${format}s`], signal))
          lists.push(
            await filesIn({ format, resource }, { defaultExcludes: defaultExcludesOf(project) }, signal),
          )
      }
      return lists.flat()
    },
  }),
})
