import { describe, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { scratch, writeFiles } from '../support/scratch.js'

const workingDirectory = scratch({
  VERSION: '1.4.0\n',
  'two-ends.txt': 'a\n\n',
  'data.json':
    '{"version":"1.10","count":3,"ok":true,"none":null,"list":[{"id":"a"},{"id":"b"}],"a b":1,"trap":"${version}"}',
  'data.yaml': 'base: &base {image: app}\nweb:\n  <<: *base\n  ports: [80, 443]\n  on: yes\n',
  'many.yaml': 'kind: A\n---\nkind: B\n',
  'data.toml': '[package]\nversion = "1.4.0"\nborn = 2020-06-15\nbig = 9007199254740993\n',
  'pom.xml':
    '<project xmlns="urn:pom" xmlns:x="urn:x" x:id="7"><version> 1.4.0 </version><module>a</module><module>b</module><constructor n="1">c</constructor></project>',
  'broken.json': '{\n  "token": "s3cr3t",\n  oops\n}',
  'page.json': '<html>s3cr3t</html>',
  'broken.yaml': 'a: [s3cr3t\nb: 2\n',
  'broken.toml': 'a = "s3cr3t"\nb = \n',
  'broken.xml': '<a>\n<b>s3cr3t</a>',
})
writeFiles(workingDirectory, {
  'event.json': JSON.stringify({
    number: 7,
    pull_request: { draft: false, body: null, labels: [{ name: 'bug' }] },
  }),
})
const options = {
  workingDirectory,
  properties: {
    version: '1.4.0',
    'my-app.name': 'demo',
    flag: 'Yes',
    word: 'maybe',
    trap: "' or true or '",
    nested: '${version}',
    empty: '',
  },
  env: {
    STAGE: 'prod',
    COUNT: '10',
    'ODD NAME': 'odd',
    GITHUB_REF_NAME: 'v1.4.0',
    GITHUB_TOKEN: 'a-token',
    RUNNER_OS: 'Linux',
    GITHUB_EVENT_PATH: `${workingDirectory}/event.json`,
  },
}

const TRUE = [
  'true or false and false',
  'true xor true and false',
  'true or true xor true',
  'true xor true xor true',
  'not false and true',
  "not 'a' == 'b'",
  '!false == true',
  'false || true && true',
  'not not true',
  '(true) # a comment',
  "true or read('absent') == ''",
  "not (false and read('absent') == '')",
  'or(false, true) and and(true, true)',
  "'it''s' == \"it's\"",
  '\'#\' == "#"',
  '\'C:\\new\' == "C:\\new"',
  '"v${version}" == github.ref_name',
  '"$${version}" == \'${version}\'',
  '"${nested}" == \'${version}\'',
  "json('data.json').trap == nested",
  '"${trap}" == trap',
  "my-app.name == 'demo'",
  "env.STAGE == 'prod' and env['ODD NAME'] == 'odd' and runner.os == 'Linux'",
  "env.ABSENT == '' and github.head_ref == '' and runner.debug == ''",
  '"${env.ABSENT}" == \'\'',
  "env.constructor == '' and json('data.json').__proto__ == '' and json('data.json').list.length == 2",
  "github.event.number == 7 and not github.event.pull_request.draft and github.event.pull_request.labels[0].name == 'bug'",
  "github.event.pull_request.body == '' and github.event.a.b[3].c == ''",
  "isset(version) and isset('empty') and not isset(absent) and isset(env.STAGE) and not isset(env.ABSENT)",
  'isset(github.event.pull_request) and not isset(github.event.issue.number)',
  "not (isset(absent) and absent == 'x')",
  "'1.10' != '1.1' and '007' != '7' and 'a' != 'A'",
  "'1.10' == 1.1 and '007' == 7 and -1 < 0 and env.COUNT > 9",
  "'yes' == true and '' == false and flag and not empty and not 'off'",
  "semver('v1.10.0') > semver('1.9.9') and semver('1.0.0-rc.1') < '1.0.0' and semver('1.2') == '1.2.0+build'",
  "semver(version).minor == 4 and semver('1.0.0-rc.1').prerelease == 'rc.1'",
  "satisfies(version, '^1.2') and not satisfies('v2.0.0', '1.x') and not satisfies('1.5.0-rc.1', '^1.2')",
  "satisfies('1.5.0-rc.1', '^1.2', prerelease=true)",
  "startsWith(version, '1.') and endsWith('a.TXT', '.txt', casesensitive=false) and contains(version, 4)",
  "equals(1.10, '1.10') and equals(arg2='a', 'A', caseSensitive=false)",
  "read('VERSION') == version and read(file('VERSION')) == version and read('two-ends.txt') != 'a'",
  "json('data.json').count >= 3 and json('data.json').ok and json('data.json')['a b'] == 1",
  "json('data.json').list[1].id == 'b' and json('data.json').none == '' and json('data.json').list[9].id == ''",
  'json(string(\'{"a":[1]}\')).a[0] == 1',
  "yaml('data.yaml').web.image == 'app' and yaml('data.yaml').web.ports[1] == 443 and yaml('data.yaml').web.on",
  "yaml('many.yaml')[1].kind == 'B'",
  "toml('data.toml').package.version == version and toml('data.toml').package.born == '2020-06-15'",
  "toml('data.toml').package.big == '9007199254740993'",
  "xml('pom.xml').project.version == version and xml('pom.xml').project.module[1] == 'b' and xml('pom.xml').project.version[0] == version",
  "xml('pom.xml').project['@id'] == 7 and xml('pom.xml').project.constructor.n == 1 and xml('pom.xml').project.absent == ''",
  "os('unix') == (not os('windows'))",
]

const ERRORS = [
  ['verison', /^unknown name verison; did you mean version\?/, 1],
  ['true and "${verison}" == \'\'', /^unknown name verison; did you mean version\?/, 13],
  ["gihub.ref == ''", /did you mean github.ref\?/, 1],
  ['True', /did you mean true\?/, 1],
  ['word', /'maybe' is not true or false/, 1],
  ['not word', /'maybe' is not true or false/, 5],
  ['1', /1 is not true or false/, 1],
  ["json('data.json') != 'a'", /an object is not text/, 1],
  ["'b' > 'a'", /order needs numbers or versions.*no order/, 1],
  ["'10' > '9'", /order needs numbers or versions.*number\(/, 1],
  ['word != 1', /'maybe' is not a number/, 1],
  ['env.ABSENT == 0', /'' is not a number/, 1],
  ['word != true', /'maybe' is not true or false/, 1],
  ["semver('1.10.0') > 1.9", /put it in quotes/, 20],
  ["semver('one') > '1.0.0'", /'one' is not a semantic version/, 8],
  ["satisfies(version, '')", /is not a version range/, 20],
  ["xml('pom.xml').project.module != 'a'", /2 <module> elements; pick one with \[0\]/, 1],
  ["isset(json('data.json').ok)", /isset\(\) asks about a name/, 7],
  ["true or startWith('a', 'b')", /^unknown function startWith; did you mean startsWith\?/, 9],
  ["true or os(famly='unix')", /no attribute famly; did you mean family\?/, 12],
  ["true or contains('a')", /^contains\(\) needs substring/, 9],
  ["equals('a', 'b', 'c')", /one argument too many for equals\(arg1, arg2\)/, 18],
  ["equals('a', 'a', trim=true, trim=false)", /trim is given twice/, 29],
  ["equals('a', 'A', casesensitive='flase')", /'flase' is not true or false/, 18],
  ["file('VERSION')", /file is a resource, and cannot stand where a condition is wanted/, 1],
  ["echo(message='x')", /statements exist only in XML/, 1],
  ["os('linux')", /give name='Linux'/, 4],
  ['read()', /needs one path or one resource/, 1],
  ["version = '1'", /type == to compare/, 1],
  ["version === '1'", /type == instead/, 9],
  ['version == ‘1’', /curly or slanted quote; type a straight '/, 12],
  ["version == '1’", /type a straight '/, 14],
  ['version == “1”', /type a straight "/, 12],
  ['true\u00a0and true', /no-break space; type an ordinary space/, 5],
  ["${{ github.ref }} == 'x'", /leftover \$\{\{ … \}\}.*type the name alone/, 1],
  ["'${{ github.ref }}' != 'x'", /leftover/, 2],
  ['"a-${{ github.ref }}" != \'x\'', /leftover/, 4],
  ["${version} == '1'", /type the name without/, 1],
  ['version == 1.4.0', /put it in quotes: '1.4.0'/, 12],
  ['true AND false', /operators are lower case; type and/, 6],
  ['1 < 2 < 3', /comparisons do not chain/, 7],
  ['true and', /expected a condition or a value, but found the end/, 9],
  ['(true', /expected \), but found the end/, 6],
  ["os('unix'", /the \) that closes os\(/, 10],
  ["'open", /never closed/, 1],
  ['true false', /expected an operator/, 6],
  ['exists(src/main)', /needs quotes/, 8],
]

describe('expressions', () => {
  it.each(TRUE)('%s', async (source) => {
    expect(await evaluate(source, options)).toMatchObject({ result: 'true' })
    expect(await evaluate(`not (${source}\n)`, options)).toMatchObject({ result: 'false' })
  })

  it.each(ERRORS)('%s is an error', async (source, message, column) => {
    const { result, error } = await evaluate(source, options)
    expect(result).toBe('error')
    expect(error.message).toMatch(message)
    expect(error.location).toEqual({ line: 1, column })
    expect(error.excerpt).toEqual([source, `${' '.repeat(column - 1)}^`])
  })

  it.each([
    ["json('broken.json')", /^broken.json is not valid JSON: line 3, column 3/],
    ["json('page.json')", /^page.json is not valid JSON: line 1, column 1: unexpected '<'/],
    ["yaml('broken.yaml')", /^broken.yaml is not valid YAML: line 2, column 1/],
    ["toml('broken.toml')", /^broken.toml is not valid TOML: line 2, column 5/],
    ["xml('broken.xml')", /^broken.xml is not valid XML: line 2, column 10/],
  ])('%s gives the place of the fault, and none of the content', async (call, message) => {
    const report = await evaluate(`${call}.a != ''`, options)
    expect(report).toMatchObject({ result: 'error', reason: expect.stringMatching(message) })
    expect(JSON.stringify(report)).not.toContain('s3cr3t')
  })

  it('places a mistake in an embedded expression in the XML around it', async () => {
    const { error } = await evaluate(
      '<and>\n<expression>1 &lt; 2 and <![CDATA[2 < 3 and]]> oss()</expression></and>',
    )
    expect(error).toMatchObject({
      message: 'unknown function oss; did you mean os?',
      location: { line: 2, column: 48 },
    })
  })

  it('gives XML the same families, and leaves an absent name as written, as Ant does', async () => {
    const source =
      '<equals arg1="${env.STAGE} ${github.event.pull_request.labels.0.name} ${env.ABSENT}" arg2="prod bug $${env.ABSENT}"/>'
    expect(await evaluate(source, options)).toMatchObject({ result: 'true' })
  })
})
