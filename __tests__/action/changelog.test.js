import { describe, expect, it } from 'vitest'
import { ask } from '../support/github/stand-in.js'
import { runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const NOTES = 'has notes for'
const EMPTY = 'but no text under it'
const ABSENT = 'has no heading for'

const HEADINGS = [
  '# 1.4.0',
  '## v1.4.0 ##',
  '## [1.4.0] - 2026-01-02',
  '## [1.4.0][] (2026-01-02)',
  '### [1.4.0](https://example.test/compare/v1.3.0...v1.4.0) (2026-01-02)',
  '## \\[1.4.0\\]',
  '## **Version 1.4.0**, January 2, 2026',
  '## _1.4.0_',
  '**1.4.0** (2026-01-02)',
  '## 2026-01-02, Version 1.4.0 (LTS)',
  '## 02.01.2026 - V1.4.0',
  '## 🚀 Release `1.4.0`: Development tools',
  '## @scope/app@1.4.0',
  '## app-1.4.0',
  "## What's new in 1.4.0?",
  '## <a name="x"></a>1.4.0 <!-- 1.3.0 -->',
  '<h2 id="x">1.4.0</h2>',
  '1.4.0 / 2026-01-02\n==================',
  'v1.4.0\n--',
  '## Security update 1.4.0',
  '## 1.4.0 - Beta features are stable',
  '### Changes between 1.3.0 and 1.4.0 [2 Jan 2026]',
  'v1.4.0 - January 2, 2026',
  'Changes in 1.4.0 (2 Jan 2026)',
  'Changes with app 1.4.0                    02 Jan 2026',
  'CHANGES FROM 1.3.0a TO 1.4.0',
  '1.4.0  Fri Jan  2 12:00:00 CET 2026',
  '1.4.0     2026-01-02 12:00:00+01:00 Europe/Berlin',
  '1.4.0',
  'Version 1.4.0:',
  'Release 1.4.0 Fri January 2 2026',
  '2026-01-02 Version 1.4.0',
  'app (1:1.4.0-2) unstable; urgency=low',
  '* Noteworthy changes in release 1.4.0 (2026-01-02) [stable]',
  '* **[v1.4.0](https://example.test/v1.3.0)** (2026-01-02):',
  '## 1.4.x\n### App 1.4.0',
]

const OTHER_HEADINGS = [
  '## 1.4.0-rc.1',
  '## 1.4.0rc1',
  '## 1.4.0 Beta 2',
  '## 1.4.0+build',
  '## 11.4.0',
  '## 0.1.4.0',
  '## 1.4.0.1',
  '## 1.4.01',
  '## 1x4y0',
  '## [1.4.1](https://example.test/compare/v1.4.0...v1.4.1)',
  '## 1.5.0 (replaces 1.4.0)',
  '### Upgrading from 1.4.0',
  '## Changes since v1.4.0',
  '## Update lodash 1.4.0',
  '## 2.0.0\n### lodash 1.4.0',
  '## Unreleased\n### lodash 1.4.0',
  '## Python 1.4.0 support',
  '## 1.4.0 Release Candidate 1',
  '## 1.4.0 - RC2 (2026-01-02)',
  '## Beta 1.4.0',
  '## 1.4.0 M1',
  'CHANGES FROM 1.4.0 TO 1.5.0',
  'app (1.4.0~rc1-1) unstable; urgency=low',
  'It needs at least\n1.4.0',
  '1.4.0 is next',
  '- 1.4.0',
  '* 1.4.0 (2026-01-02)',
  'Released 1.4.0 today',
  '**1.4.0** is next',
  '- Fixed 1.4.0\n---',
  '    ## 1.4.0',
  '```md\n## 1.4.0\n```',
  '````\n```\n## 1.4.0\n````',
  'Like this:\n~~~\n## 1.4.0\n~~~',
  '<!--\n## 1.4.0\n-->',
  '<!-- ## 1.4.0 -->',
  '[1.4.0]: https://example.test\n---',
]

const CASES = [
  ...HEADINGS.map((heading) => ['md', `# Changelog\n\n${heading}\n\n- A change\n`, NOTES]),
  ...OTHER_HEADINGS.map((heading) => ['md', `# Changelog\n\n${heading}\n\n- A change\n`, ABSENT]),
  ['md', '---\nversion: 1.4.0\n---\nText', ABSENT],
  ['md', 'Write `<!--` so.\n## 1.4.0\n### Fixed\n- A change', NOTES],
  ['md', '### 1.4.0\n### Bug Fixes\n* A change', NOTES],
  ['md', '## 1.4.0\n```\ncode\n```', NOTES],
  ['md', '## 1.4.0\n**Initial release**', NOTES],
  ['md', '## 1.4.0\n_2026-01-02_\n\n**Added**\n- 新功能', NOTES],
  ['md', '## 1.4.0', EMPTY],
  ['md', '## 1.4.0\n_2026-01-02_\n\nReleased on January 2nd, 2026.\n\n**Release date:** 2 Jan 2026', EMPTY],
  ['md', '## 1.4.0\n**Minor changes:**\n\nFixed:\n- TBD', EMPTY],
  ['md', 'v1.4.0 - January 2, 2026\n\nv1.3.0 - May 1, 2025\n\n* Old', EMPTY],
  [
    'txt',
    'app (1.4.0) stable; urgency=low\n\n  [ Team ]\n  *\n\n -- Team <t@example.test>  Fri, 02 Jan 2026 12:00:00 +0100',
    EMPTY,
  ],
  ['md', '## 1.4.0\n### Added\n-\n### Fixed\n\n## 1.3.0\n- Old', EMPTY],
  ['md', '# 1.4.0\n\n## [1.3.1](x)\n- Old', EMPTY],
  ['md', '## 1.4.0\n<!-- to do\nsoon -->\n---\n<a name="1.3.0"></a>\n[1.4.0]: https://example.test', EMPTY],
  ['md', '## 1.4.0\n## Licence\nMIT', EMPTY],
  ['md', '## 1.4.0\n## Dependencies\n- A newer parser', NOTES],
  ['md', '## 1.4.0\n## For plugin authors\n- A hook\n## 1.3.0\n- Old', NOTES],
  ['md', '## 1.4.0\n## For plugin authors\n## Fixed\n- A hook', NOTES],
  ['md', '## 1.4.0\n## For plugin authors\n## 1.3.0\n- Old', EMPTY],
  ['md', '## 1.4.0\n## How we write this file\nBriefly', EMPTY],
  ['md', '## 1.4.0\n## Older releases\nSee below\n## 1.3.0\n- Old', EMPTY],
  ['md', '## 1.4.0\n## App 1.3.0\n- Old\n## 1.2.0\n- Older', EMPTY],
  ['md', '## 1.4.0\n## 2025-05-01\n- Old\n## 1.2.0\n- Older', EMPTY],
  ['rst', '1.4.0\n-----\n\nPackaging\n---------\n\nWheels\n\n1.3.0\n-----\n\nOld', NOTES],
  ['md', '1.4.0\n-----\n1.3.0\n-----\n- Old', EMPTY],
  ['rst', 'Changes\n=======\n\nVersion 1.4.0\n~~~~~~~~~~~~~\n\nFixed\n^^^^^\n\n* A change', NOTES],
  ['rst', '=========\n  1.4.0\n=========\n\nA change', NOTES],
  ['rst', '`1.4.0 <https://example.test/1.3.0>`_\n````````````\n\nA change', NOTES],
  ['rst', '1.4.0\n-----\n\n.. to do\n   soon\n\n.. _old:\n\n1.3.0\n-----\n\nOld', EMPTY],
  ['rst', '..\n   1.4.0\n   -----\n\nText::\n\n  1.4.0\n  -----\n\n  Text', ABSENT],
  ['adoc', '= Changes\n\n[[v1]]\n== 1.4.0 (2026-01-02)\n\n=== Fixed\n\n* A change', NOTES],
  ['adoc', '== https://example.test/v1.3.0[v1.4.0]\nA change', NOTES],
  ['adoc', '== 1.4.0\n// to do\n////\nsoon\n////\n[[old]]\n== 1.3.0\nOld', EMPTY],
  ['adoc', '[source]\n----\n== 1.4.0\nText\n----\n////\n== 1.4.0\n////\nText', ABSENT],
  ['txt', '1.5.0\n~~~~~\nNew\n\n1.4.0\n~~~~~\nA change', NOTES],
]

const NOTE = '## 1.4.0\r\n\r\n- Café\r\n'
const SAVED = [
  Buffer.from(`\ufeff${NOTE}`),
  Buffer.from(`\ufeff${NOTE}`, 'utf16le'),
  Buffer.from(NOTE, 'utf16le').swap16(),
  Buffer.from(NOTE, 'latin1'),
  NOTE.replaceAll('\n', ''),
]

/** The reason for each file, from one run. */
async function reasonsFor(files) {
  const condition = Object.keys(files).map((name, index) => `c${index}: changelog('1.4.0', file='${name}')`)
  const { outputs } = await runAction(condition.join('\n'), { cwd: scratch(files) })
  return JSON.parse(outputs.report).checks.map(({ reason }) => reason)
}

describe('changelog', () => {
  let reasons
  it.each(CASES.map((row, index) => [...row, index]))('%s %j %s', async (_, text, expected, index) => {
    reasons ??= reasonsFor(
      Object.fromEntries(CASES.map(([type, text], number) => [`${number}.${type}`, text])),
    )
    expect((await reasons)[index]).toContain(expected)
  })

  it('reads a file however it was saved', async () => {
    const reasons = await reasonsFor(
      Object.fromEntries(SAVED.map((bytes, index) => [`my notés/${index}.md`, bytes])),
    )
    expect(reasons).toEqual(SAVED.map(() => expect.stringContaining(NOTES)))
  })

  it.each([
    ["changelog('v1.4.0')", 'true', "changelog CHANGELOG.md has notes for 'v1.4.0', at line 4"],
    ['<changelog version="2.0.0-rc.1"/>', 'true', 'at line 1'],
    ["changelog('1.4')", 'false', ABSENT],
    ["changelog('2.0.0')", 'false', ABSENT],
    ["not changelog('1.4.0', 'NEWS.md')", 'error', 'NEWS.md does not exist'],
    ['changelog(env.UNSET)', 'error', 'UNSET'],
  ])('%s is %s', async (condition, result, reason) => {
    const cwd = scratch({ 'CHANGELOG.md': `## 2.0.0-rc.1\nNew\n\n${NOTE}` })
    expect(await runAction(condition, { cwd })).toMatchObject({
      result,
      reason: expect.stringContaining(reason),
    })
  })

  it('finds the file of another repository under a usual name', async () => {
    const { reason } = await ask({ files: { 'HISTORY.md': NOTE } }, "changelog('1.4.0', repo='octo/app')")
    expect(reason).toContain(`HISTORY.md ${NOTES}`)
  })

  it.each([
    ["changelog('1.4.0', 'docs/NEWS.md', repo='octo/app')", 'true', NOTES],
    ["not changelog('1.4.0', repo='octo/app')", 'error', "has no file 'CHANGELOG.md'"],
    ["changelog('1.4.0', '../x', repo='octo/app')", 'error', 'not a path inside the repository'],
  ])('%s reads from GitHub, and is %s', async (condition, result, reason) => {
    expect(await ask({ files: { 'docs/NEWS.md': SAVED[1] } }, condition)).toMatchObject({
      result,
      reason: expect.stringContaining(reason),
    })
  })
})
