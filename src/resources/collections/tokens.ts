import { optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { maybe, one } from '../../engine/declaring/slots.js'
import { listSome } from '../../support/wording.js'
import { collectText, joinedContent } from '../content.js'
import { COLLECTION } from '../kinds.js'
import { StringResource } from '../single/string.js'
import { CACHE, DERIVED, partsToRead } from './listing.js'
import { lineTokens, TOKENIZER } from '../filters/tokenizers.js'

/** A token may be a secret, so messages show only its number. */
class TokenResource extends StringResource {
  override readonly isFixed = false

  constructor(
    value: string,
    private readonly index: number,
  ) {
    super(value)
  }

  override get label(): string {
    return `token ${this.index + 1}`
  }
}

export const tokens = define(COLLECTION, {
  name: 'tokens',
  summary: 'The lines, or other tokens, of the joined contents of a collection, each as a string.',
  example: "count(tokens(file('hosts.txt'))) == 3",
  ...DERIVED,
  attributes: { encoding: optional(text, 'The encoding of the contents; UTF-8 by default.'), ...CACHE },
  children: {
    collection: one(COLLECTION, 'What to read. Resources that do not exist are left out.'),
    tokenizer: maybe(TOKENIZER, 'How to split it; into lines by default.'),
  },
  evaluate: ({ encoding, collection, tokenizer = lineTokens }, context) => ({
    async resources() {
      const { decodeChunks } = await import('../../support/transcode.js')
      const listed = await collection.resources()
      const sources = await partsToRead(listed, context)
      if (listed.length === 0) return []
      const whole = await collectText(
        decodeChunks(joinedContent(sources, context.signal), encoding),
        listSome(sources.map(({ label }) => label)),
      )
      return tokenizer(whole).map((token, index) => new TokenResource(token.text, index))
    },
  }),
})
