export interface ArchiveEntry {
  /** The name as it is stored. A folder's name ends in a slash. */
  name: string
  size: number
  directory: boolean
  modified: number
  open(signal: AbortSignal): AsyncIterable<Buffer>
}
