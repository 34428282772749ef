import { orAbsent, TEXT } from '../../engine/model/types.js'
import { flag, optional } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { historyNeeds, refName } from '../../github/attributes.js'
import { patternList } from '../../resources/patterns/attribute.js'
import { withNote } from '../github/found.js'

export const latestTag = valueFunction({
  name: 'latestTag',
  summary: 'The matching tag with the highest version, on any branch; absent where there is none.',
  example: "semver(github.ref_name) > semver(latestTag('v*', except=github.ref_name) || '0.0.0')",
  gives: orAbsent(TEXT),
  needs: historyNeeds,
  attributes: {
    pattern: optional(
      { ...patternList, names: undefined },
      'Patterns such as `app-v*`; `!` excludes. The default is every tag.',
    ),
    except: optional(refName, 'A tag to leave out, such as the one that is being released.'),
    before: optional(refName, "Considers only versions lower than this tag's."),
    prerelease: optional(flag, 'Whether versions such as `2.0.0-rc.1` count.', true),
  },
  positional: ['pattern'],
  async evaluate(input, context) {
    const found = await (await import('./tags/find-latest.js')).findLatestTag(input, context)
    return withNote(found.tag, found, context)
  },
})
