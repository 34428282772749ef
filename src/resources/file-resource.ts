import type fs from 'node:fs'
import { pathRules, type PathScope, showPath } from '../support/paths.js'
import { fileChunks, statIfThere } from '../support/read-file.js'
import { ABSENT, Resource, type ResourceInfo } from './resource.js'

/** Returns undefined if the resource is not a file, or the file is absent. */
export const statsOf = async (file: Resource, followSymlinks = true): Promise<fs.Stats | undefined> =>
  file.path === undefined ? undefined : statIfThere(file.path, () => file.label, followSymlinks)

/** Ant's name for a file: its path from `basedir`, or the absolute path where it lies outside. */
export function nameFrom(basedir: string, file: string, platform: NodeJS.Platform): string {
  return file === basedir ? '' : showPath({ basedir, platform }, file)
}

export class FileResource extends Resource {
  /** `path` is absolute. Without a `relativeName`, the name is the last part of the path. */
  constructor(
    override readonly path: string,
    private readonly scope: PathScope,
    private readonly relativeName?: string,
  ) {
    super()
  }

  get name(): string {
    return this.relativeName ?? pathRules(this.scope.platform).basename(this.path)
  }

  get label(): string {
    return showPath(this.scope, this.path)
  }

  async stat(): Promise<ResourceInfo> {
    const stats = await statsOf(this)
    if (!stats) return ABSENT
    return {
      exists: true,
      directory: stats.isDirectory(),
      size: stats.size,
      modified: Math.floor(stats.mtimeMs),
    }
  }

  open(signal: AbortSignal): AsyncIterable<Buffer> {
    return fileChunks(this.path, this.label, signal)
  }
}
