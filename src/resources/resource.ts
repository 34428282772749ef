export interface ResourceInfo {
  exists: boolean
  directory: boolean
  /** In bytes; -1 where it is not known without reading. */
  size: number
  /** In milliseconds since 1970; 0 where it is not known. */
  modified: number
}

export const ABSENT: ResourceInfo = { exists: false, directory: false, size: 0, modified: 0 }

/** The number of resources in a collection, and the first few of them. */
export interface Tally {
  count: number
  first: Resource[]
}

export interface Collection {
  /** Lists the resources. Files and servers are read only when this is called. */
  resources(): Promise<Resource[]>
  /**
   * Counts the resources and returns only the first `most`. Implement it where that is much cheaper than
   * `resources()`.
   */
  tally?(most: number): Promise<Tally>
  /** Ant's `toString()`, for a collection whose text is not the list of its resources. */
  toText?(): Promise<string>
}

/** Something with a name and content. As in Ant, it is also a collection of just itself. */
export abstract class Resource implements Collection {
  /** Ant's `getName()`: for a file, its path from the base of its set. */
  abstract readonly name: string
  /** The name that messages show. */
  abstract readonly label: string
  /** The absolute path, where it is a file or folder on disk. */
  readonly path?: string
  /** The encoding of the content, if the resource knows it. It may be set only once the content has been read. */
  readonly encoding?: string
  /** Whether the content is written in the source, so that another attempt would read the same. */
  readonly isFixed: boolean = false

  /** False if Ant's `toString()` would return null. Only a merge mapper can map such a resource. */
  get hasText(): boolean {
    return true
  }

  /** The name of the element that declares such a resource. */
  get type(): string {
    return this.path === undefined ? 'resource' : 'file'
  }

  abstract stat(): Promise<ResourceInfo>

  /** Like `stat`, but never reads the content to find the size. */
  peek(): Promise<ResourceInfo> {
    return this.stat()
  }

  /** Streams the content in chunks. Throws `NotYet` if there is no content. */
  abstract open(signal: AbortSignal): AsyncIterable<Buffer>

  /** Ant's `toString()`. */
  toText(): Promise<string> {
    return Promise.resolve(this.path ?? this.name)
  }

  /** A key that is the same for resources that Ant considers equal. One file under two names is two resources. */
  async identity(): Promise<string> {
    return JSON.stringify([this.type, this.name, await this.toText()])
  }

  /** What Ant orders resources by when no comparator is given. */
  sortKey(): Promise<string> {
    return this.path === undefined ? this.toText() : Promise.resolve(`${this.path}\0${this.name}`)
  }

  resources(): Promise<Resource[]> {
    return Promise.resolve([this])
  }
}
