import { file, flag, optional, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { define } from '../../engine/declaring/definition.js'
import { isKind } from '../../engine/declaring/kinds.js'
import { many } from '../../engine/declaring/slots.js'
import { pauseIfBusy } from '../../support/timers.js'
import { resolveFile, showPath } from '../../support/paths.js'
import { readText } from '../content.js'
import { filterchain } from '../filters/filterchain.js'
import { applyFilters } from '../filters/kinds.js'
import { COLLECTION, RESOURCE } from '../kinds.js'
import type { Resource } from '../resource.js'
import { FileResource } from '../file-resource.js'
import { distinct, listAll } from './listing.js'
import { lineTokens } from '../filters/tokenizers.js'

/** The schemes that Java knows. Any other line with a colon is a path. */
const URL_START = /^\s*(https?|file|ftp|jar|mailto):/i

function urlResource(url: string, context: Context): Promise<Resource> {
  const { element } = context
  const value = { ...element, constant: { value: url, text: url } }
  const attributes = [{ name: 'url', namespace: '', value, at: element.at }]
  return context.evaluate({ ...element, name: 'url', attributes, children: [], text: '' }, RESOURCE)
}

async function resourceNamed(line: string, basedir: string | undefined, context: Context): Promise<Resource> {
  const id = /^\$\{ant\.refid:([^}]*)\}$/.exec(line)?.[1]
  if (id !== undefined && isKind(context.findReference(id)?.definition.kind, RESOURCE))
    return context.dereference(id, RESOURCE)
  const name = await context.expand(line)
  if (URL_START.test(name)) return urlResource(name.trim(), context)
  const { project } = context
  const scope = { basedir: basedir ?? project.basedir, platform: project.platform }
  const path = resolveFile(scope, name)
  return new FileResource(path, project, basedir === undefined ? undefined : showPath(scope, path))
}

export const resourcelist = define(COLLECTION, {
  name: 'resourcelist',
  looksUpNames: () => true,
  summary: 'The files and URLs that other resources list, one on each line, with `${…}` expanded.',
  example: "count(restrict(resourcelist(file('MANIFEST')), exists())) == 3",
  exactCase: true,
  attributes: {
    basedir: optional(file, 'The folder that relative paths start from.'),
    encoding: optional(text, 'The encoding of the lists.'),
    preserveduplicates: optional(flag, 'Whether a resource that is listed twice counts twice.', false),
  },
  children: {
    lists: many(COLLECTION, 'The lists.'),
    filterchains: many(() => filterchain, 'Filters for the text of each list.'),
  },
  evaluate: ({ basedir, encoding, preserveduplicates, lists, filterchains }, context) => ({
    async resources() {
      const listed: Resource[] = []
      for (const list of await listAll(lists)) {
        for (const line of lineTokens(
          await applyFilters(filterchains, await readText(list, context, encoding)),
        )) {
          await pauseIfBusy(context.signal)
          listed.push(await resourceNamed(line.text, basedir, context))
        }
      }
      return preserveduplicates ? listed : distinct(listed, context.signal)
    },
  }),
})
