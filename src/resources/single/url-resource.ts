import type { Address } from '../../net/address.js'
import { Resource } from '../resource.js'

/** The names that Ant gives every kind of URL. */
export abstract class UrlResource extends Resource {
  constructor(protected readonly address: Address) {
    super()
  }

  override get type(): string {
    return 'url'
  }

  /** The path and query as written, less the first character. */
  get name(): string {
    return this.address.shown.replace(/^[^:]*:(\/\/[^/?#]*)?|#.*$/gs, '').slice(1)
  }

  get label(): string {
    return this.address.shown
  }

  protected get isDirectory(): boolean {
    return this.name.endsWith('/')
  }

  override toText(): Promise<string> {
    return Promise.resolve(this.address.shown.replace(/^file:\/\/\//, 'file:/'))
  }
}
