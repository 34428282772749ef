import { content, optional, text } from '../../engine/attributes.js'
import { define } from '../../engine/definition.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { RESOURCE } from '../kinds.js'
import { Resource, type ResourceInfo } from '../resource.js'

export class StringResource extends Resource {
  override readonly encoding = 'utf-8'
  override readonly isFixed = true

  constructor(readonly name: string) {
    super()
  }

  get label(): string {
    return quote(this.name)
  }

  stat(): Promise<ResourceInfo> {
    return Promise.resolve({ exists: true, directory: false, size: this.name.length, modified: 0 })
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- the interface is asynchronous
  async *open(): AsyncIterable<Buffer> {
    yield Buffer.from(this.name)
  }
}

export const string = define(RESOURCE, {
  name: 'string',
  summary: 'A text, as a resource.',
  example: "json(string(env.MATRIX)).os == 'linux'",
  pure: true,
  attributes: {
    value: optional(text, 'The text.'),
    content: content('The text, in place of `value`.'),
  },
  positional: ['value'],
  evaluate({ value, content }) {
    if (value !== undefined && content !== '') throw new GateError('<string> takes a value or text, not both')
    return new StringResource(value ?? content)
  },
})
