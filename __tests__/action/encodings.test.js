import { describe, expect, it } from 'vitest'
import { runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16()
const windows1252 = (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1')
const crlf = (text) => text.replaceAll('\n', '\r\n')

const WAYS_TO_SAVE = {
  'UTF-8': (text) => text,
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16 LE with a mark and CRLF': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
  'UTF-16 BE with a mark': (text) => utf16be(`\ufeff${text}`),
  'UTF-16 LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 BE without a mark': utf16be,
  'Windows-1252 with CRLF': (text) => windows1252(crlf(text)),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
}

const WORD = 'café €5'
const FILES = {
  'gate.txt': `# every format\nread: read('note.txt') == read(string(note))
json: json('data.json').word == '${WORD}'
yaml: yaml('data.yaml').word == '${WORD}'
toml: toml('data.toml').word == '${WORD}'
xml: xml('data.xml').a.word == '${WORD}'
given: given == '${WORD}'
notes: changelog('1.4.0')
sum: checksum('empty', algorithm='SHA-256', fileext='.sha256')
loaded: <property file="more.properties"/><equals arg1="\${more}" arg2="${WORD}"/>
imported: <import file="common.xml"/><equals arg1="\${common}" arg2="${WORD}"/>\n`,
  'note.txt': `${WORD}\nsecond line\n`,
  'data.json': `{\n  "word": "${WORD}"\n}\n`,
  'data.yaml': `other: 1\nword: ${WORD}\n`,
  'data.toml': `other = 1\nword = "${WORD}"\n`,
  'data.xml': `\n\n<?xml version="1.0"?>\n<a>\n<word>${WORD}</word></a>\n`,
  'given.properties': `given=${WORD}\nnote=${WORD}\\n\\\n  second line\n`,
  'more.properties': `more = ${WORD}\n`,
  'common.xml': `<project>\n<property name="common" value="${WORD}"/></project>\n`,
  'CHANGELOG.md': `## 1.4.0\n\n- ${WORD}\n`,
  'empty.sha256': 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855  empty\n',
}

describe.concurrent('files as people save them', () => {
  it.each(Object.entries(WAYS_TO_SAVE))('%s', async (name, save) => {
    const folder = 'mes données'
    const saved = Object.entries(FILES).map(([file, text]) => [`${folder}/${file}`, save(text)])
    const cwd = scratch({ ...Object.fromEntries(saved), [`${folder}/empty`]: '' })
    const run = await runAction(
      { file: 'gate.txt', 'properties-file': 'given.properties', 'working-directory': folder },
      { cwd },
    )
    expect(run.reason, run.log).toBe('10 of 10 checks passed')
    const guesses = run.warnings.filter(({ message }) => message.includes('was read as Windows-1252'))
    expect(guesses.length > 0).toBe(name.includes('1252'))
  })

  it('follows a declared encoding, and one that the condition names', async () => {
    const cyrillic = Buffer.from([0xe4, 0xe0])
    const declare = (encoding, ...parts) =>
      Buffer.concat(
        [`<?xml version="1.0" encoding="${encoding}"?>`, ...parts].map((part) => Buffer.from(part)),
      )
    const cwd = scratch({
      'gate.xml': declare(
        'windows-1251',
        '<expression>xml("a.xml").a == "',
        cyrillic,
        '" and read("b", encoding="Cp1251") == xml("c.xml").a</expression>',
      ),
      'a.xml': declare('KOI8-R', '<a>', [0xc4, 0xc1], '</a>'),
      b: cyrillic,
      'c.xml': declare('UTF-16', '<a>да</a>'),
      'odd.xml': declare('klingon', '<and/>'),
    })
    expect(await runAction({ file: 'gate.xml' }, { cwd })).toMatchObject({ result: 'true', warnings: [] })
    expect((await runAction({ file: 'odd.xml' }, { cwd })).reason).toMatch(
      /'klingon' is not a known encoding/,
    )
  })

  it('warns of a properties file that is neither Unicode nor Latin-1', async () => {
    const cwd = scratch({
      latin: Buffer.from('a=caf\xe9', 'latin1'),
      cyrillic: Buffer.from('b=\xf1\xeb\xee\xe2\xee', 'latin1'),
    })
    const run = await runAction('<property file="latin"/><property file="cyrillic"/><and/>', { cwd })
    expect(run.warnings).toMatchObject([{ message: expect.stringMatching(/^cyrillic is not UTF-8/) }])
  })

  it.each([
    ["'caf\u00e9' == 'cafe\u0301'", /the difference is in how accents are composed$/],
    ['<equals arg1="a b" arg2="a&#160;b"/>', /the difference is in white space$/],
    ["'a' == 'b'", /differs from 'b'$/],
  ])('says how the texts in %s differ, if they look the same', async (condition, reason) => {
    expect((await runAction(condition)).reason).toMatch(reason)
  })

  it('still compares bytes as bytes', async () => {
    const cwd = scratch({ plain: 'a\n', marked: '\ufeffa\n' })
    const run = await runAction(
      "read('plain') == read('marked') and not filesmatch('plain', 'marked') and not resourcesmatch(file('plain'), file('marked'))",
      { cwd },
    )
    expect(run.result, run.log).toBe('true')
  })
})
