import { content, optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { RESOURCE } from '../kinds.js'
import { ABSENT, Resource, type ResourceInfo } from '../resource.js'

export class StringResource extends Resource {
  override readonly isFixed: boolean = true

  /** Without a value, the resource does not exist. */
  constructor(
    protected readonly value: string | undefined,
    override readonly encoding = 'utf-8',
  ) {
    super()
  }

  override get type(): string {
    return 'string'
  }

  get name(): string {
    return this.value ?? 'null'
  }

  get label(): string {
    return this.value === undefined ? 'a string without a value' : quote(this.value)
  }

  /** As in Ant, the size counts characters. */
  stat(): Promise<ResourceInfo> {
    const { value } = this
    return Promise.resolve(value === undefined ? ABSENT : { ...ABSENT, exists: true, size: value.length })
  }

  async *open(): AsyncIterable<Buffer> {
    if (this.value === undefined) throw new GateError(`${this.label} cannot be read`)
    if (this.encoding === 'utf-8') yield Buffer.from(this.value)
    else yield (await import('../../support/transcode.js')).encoderFor(this.encoding)(this.value)
  }
}

export const string = define(RESOURCE, {
  name: 'string',
  summary: 'A text, as a resource.',
  example: "json(string(env.MATRIX)).os == 'linux'",
  pure: true,
  exactCase: true,
  attributes: {
    value: optional(text, 'The text.'),
    name: optional(text, 'The same as `value`.'),
    content: content('The text, in place of `value`.'),
    encoding: optional(text, 'The encoding of its bytes; UTF-8 by default.'),
  },
  positional: ['value'],
  evaluate({ value, name, content, encoding }, { element }) {
    const hasText = content !== '' || element.text !== ''
    const given = [value, name, hasText ? content : undefined].filter((each) => each !== undefined)
    if (given.length > 1) throw new GateError('string takes only one of value, name and text')
    return new StringResource(given[0], encoding)
  },
})
