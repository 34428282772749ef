import type { Address } from '../../net/address.js'
import { Resource } from '../resource.js'

/** The base class of all URL resources, which names them as Ant does. */
export abstract class UrlResource extends Resource {
  constructor(protected readonly address: Address) {
    super()
  }

  override get type(): string {
    return 'url'
  }

  /** The path and query as written, without the first character. */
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
