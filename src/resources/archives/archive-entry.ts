export interface ArchiveEntry {
  /** As stored; a folder's ends in a slash. */
  name: string
  size: number
  directory: boolean
  modified: number
  open(signal: AbortSignal): AsyncIterable<Buffer>
}
