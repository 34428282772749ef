import { GateError } from '../../support/errors.js'
import { Resource, type ResourceInfo } from '../resource.js'

/** Wraps a resource under a new name. As in Ant, the result no longer counts as a file. */
export class MappedResource extends Resource {
  override readonly encoding?: string
  override readonly isFixed: boolean

  /** `mappedName` is missing where the mapper did not apply. */
  constructor(
    private readonly inner: Resource,
    private readonly mappedName: string | undefined,
  ) {
    super()
    this.encoding = inner.encoding
    this.isFixed = inner.isFixed
  }

  override get type(): string {
    return 'mappedresources'
  }

  override get hasText(): boolean {
    return this.mappedName !== undefined
  }

  get name(): string {
    if (this.mappedName !== undefined) return this.mappedName
    throw new GateError(
      `the mapper gives no name to ${this.label}; set enablemultiplemappings to leave such resources out`,
    )
  }

  get label(): string {
    return this.inner.label
  }

  stat(): Promise<ResourceInfo> {
    return this.inner.stat()
  }

  override peek(): Promise<ResourceInfo> {
    return this.inner.peek()
  }

  open(signal: AbortSignal): AsyncIterable<Buffer> {
    return this.inner.open(signal)
  }

  override toText(): Promise<string> {
    return Promise.resolve(this.mappedName ?? 'null')
  }

  override async identity(): Promise<string> {
    return JSON.stringify([this.type, this.mappedName]) + (await this.inner.identity())
  }

  override sortKey(): Promise<string> {
    return this.inner.sortKey()
  }
}
