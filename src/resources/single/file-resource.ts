import fs from 'node:fs'
import { pathRules, type PathScope, showPath } from '../../support/paths.js'
import { fileChunks, fileError, isAbsence } from '../../support/read-file.js'
import { ABSENT, Resource, type ResourceInfo } from '../resource.js'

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

  /** A file that may not be looked at is an error, not an absent one: `not` would turn that into a pass. */
  async stat(): Promise<ResourceInfo> {
    try {
      const stats = await fs.promises.stat(this.path)
      return {
        exists: true,
        directory: stats.isDirectory(),
        size: stats.size,
        modified: Math.floor(stats.mtimeMs),
      }
    } catch (error) {
      if (isAbsence(error)) return ABSENT
      throw fileError(error, this.label)
    }
  }

  open(signal: AbortSignal): AsyncIterable<Buffer> {
    return fileChunks(this.path, this.label, signal)
  }
}
