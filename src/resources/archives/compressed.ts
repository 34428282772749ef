import { define, type Definition } from '../../engine/declaring/definition.js'
import { one } from '../../engine/declaring/slots.js'
import { COLLECTION, onlyResource, RESOURCE } from '../kinds.js'
import type { Resource } from '../resource.js'
import type { Decompress } from './compressed-resource.js'

const compressed = (
  title: string,
  extension: string,
  load: () => Promise<Decompress>,
): Definition<Resource> => {
  const type = `${title.toLowerCase()}resource`
  return define(RESOURCE, {
    name: type,
    summary: `The content of a resource that is compressed with ${title.toLowerCase()}.`,
    example: `resourcecontains(${type}(file('build.log.${extension}')), 'done')`,
    pure: true,
    exactCase: true,
    children: { resource: one(COLLECTION, 'The compressed resource.') },
    async evaluate({ resource }, { signal }) {
      const { CompressedResource } = await import('./compressed-resource.js')
      return new CompressedResource(
        await onlyResource(resource),
        { type, title, decompress: await load() },
        signal,
      )
    },
  })
}

export const gzipresource = compressed(
  'GZip',
  'gz',
  async () => (await import('./compressed-resource.js')).gunzip,
)
export const bzip2resource = compressed('Bzip2', 'bz2', async () => (await import('./bunzip2.js')).bunzip2)
export const xzresource = compressed('XZ', 'xz', async () => (await import('./unxz.js')).unxz)
