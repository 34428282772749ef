import { optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { tlsAttributes } from '../../net/request-attributes.js'
import { headerSlot } from '../../resources/single/header.js'
import { GateError } from '../../support/errors.js'

export const published = condition({
  name: 'published',
  summary:
    'A URL, an npm package or a container image exists. A 404 or 410 is false. Any other failure, or a redirect to a sign-in page, is an error.',
  example: "not published(npm='my-app@1.4.0')",
  attributes: {
    url: optional(searchTerm(text), 'The address of a release or a file.'),
    npm: optional(
      searchTerm(text),
      "`name@version`, or a name alone, in the registry that npm's configuration names.",
    ),
    image: optional(
      searchTerm(text),
      'An image with its tag or digest, as for `docker pull`. The credentials from `docker login` are used.',
    ),
    ...tlsAttributes,
  },
  positional: ['url'],
  children: headerSlot,
  async evaluate({ url, npm, image, ...options }, context) {
    if ([url, npm, image].filter((each) => each !== undefined).length !== 1)
      throw new GateError('published() needs one of a URL, npm= and image=')
    if (npm !== undefined)
      return (await import('../../net/registries/npm.js')).findPackage(npm, options, context)
    if (image !== undefined)
      return (await import('../../net/registries/oci.js')).findImage(image, options, context)
    return (await import('../../net/registries/request.js')).findUrl(url ?? '', options, context)
  },
})
