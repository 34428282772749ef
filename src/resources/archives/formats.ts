import { GateError } from '../../support/errors.js'
import type { Resource } from '../resource.js'
import type { ArchiveEntry } from './archive-entry.js'

export interface Archive {
  format: 'zip' | 'tar'
  resource: Resource
  /** The encoding of the entries' names. */
  encoding?: string
}

export async function listEntries(
  { format, resource, encoding }: Archive,
  signal: AbortSignal,
): Promise<ArchiveEntry[]> {
  if (format === 'tar') return (await import('./tar.js')).listTar(resource, encoding, signal)
  const { path, label } = resource
  if (path === undefined) throw new GateError(`a zip archive must be a file on disk, and ${label} is none`)
  return (await import('../../support/zip.js')).listZip(path, { label, encoding, signal })
}
