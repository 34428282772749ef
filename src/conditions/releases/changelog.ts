import { file as pathType, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { readText } from '../../resources/content.js'
import { FileResource } from '../../resources/file-resource.js'
import { filledText, repo } from '../../github/attributes.js'

export const changelog = condition({
  name: 'changelog',
  summary: 'A changelog has a heading for exactly this version, with text under it.',
  example: "changelog('1.4.0')",
  attributes: {
    version: required(filledText, 'The version, with or without a leading `v`.'),
    file: optional(
      { ...filledText, name: 'path' },
      'The changelog: Markdown, reStructuredText or AsciiDoc.',
      'CHANGELOG.md',
    ),
    repo: { ...repo, summary: 'Reads the file from this repository on GitHub, and not from the workspace.' },
  },
  positional: ['version', 'file'],
  async evaluate({ version, file, repo }, context) {
    const { judgeChangelog } = await import('./changelog/judge-changelog.js')
    const { project, element, signal } = context
    if (repo !== undefined) {
      const { readRemoteFile } = await import('../../github/records/contents.js')
      const { text, link } = await readRemoteFile({ file, repo }, context)
      return { ...(await judgeChangelog(version, { text, name: file }, signal)), links: [link] }
    }
    const { basedir, platform } = project
    const resource = new FileResource(
      pathType.parse(file, { basedir, platform, syntax: element.syntax }),
      project,
    )
    return judgeChangelog(version, { text: await readText(resource, context), name: resource.label }, signal)
  },
})
