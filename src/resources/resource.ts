export interface ResourceInfo {
  exists: boolean
  directory: boolean
  /** In bytes; -1 where it is not known without reading. */
  size: number
  /** In milliseconds since 1970; 0 where it is not known. */
  modified: number
}

export const ABSENT: ResourceInfo = { exists: false, directory: false, size: 0, modified: 0 }

/** How many resources there are, and the first of them. */
export interface Tally {
  count: number
  first: Resource[]
}

export interface Collection {
  /** Looks at the world when it is called, and not before. */
  resources(): Promise<Resource[]>
  /** Counts without holding more than `most`, where that is much cheaper than `resources()`. */
  tally?(most: number): Promise<Tally>
  /** Ant's `toString()`, where that is not the list of its resources. */
  toText?(): Promise<string>
}

/** Something with a name and content. As in Ant, it is also a collection of just itself. */
export abstract class Resource implements Collection {
  /** Ant's `getName()`: for a file, its path from the base of its set. */
  abstract readonly name: string
  /** As messages show it. */
  abstract readonly label: string
  /** The absolute path, where it is a file or folder on disk. */
  readonly path?: string
  /** The encoding of its bytes, where the resource itself knows it. Read it after the content. */
  readonly encoding?: string
  /** Its content is written in the source, so another attempt would read the same. */
  readonly isFixed: boolean = false

  /** False where Ant's `toString()` gives null, which only a merging mapper makes anything of. */
  get hasText(): boolean {
    return true
  }

  /** The name of the element that declares such a resource. */
  get type(): string {
    return this.path === undefined ? 'resource' : 'file'
  }

  abstract stat(): Promise<ResourceInfo>

  /** As `stat`, but it never reads the content to learn the size. */
  peek(): Promise<ResourceInfo> {
    return this.stat()
  }

  /** The content, in chunks. Throws `NotYet` where there is none. */
  abstract open(signal: AbortSignal): AsyncIterable<Buffer>

  /** Ant's `toString()`. */
  toText(): Promise<string> {
    return Promise.resolve(this.path ?? this.name)
  }

  /** The same for resources that Ant holds equal. One file under two names is two resources. */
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
