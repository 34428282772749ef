// The grammars, run by VS Code's own tokenizer together with real YAML grammars.
import fs from 'node:fs'
import path from 'node:path'
import MarkdownIt from 'markdown-it'
import { beforeAll, describe, expect, it } from 'vitest'
import { GRAMMARS } from '../../editors/vscode/grammars.js'
import { INSTALLED, PACKAGES, requireTool, VSCODE } from '../support/editors/tools.js'
import { describeWith } from '../support/needs.js'
import { ROOT } from '../support/run.js'

const readJson = (...names) => JSON.parse(fs.readFileSync(path.join(...names), 'utf8'))

function readBuiltInYaml() {
  const folder = path.join(VSCODE, 'extensions/yaml/syntaxes')
  return fs.readdirSync(folder).map((name) => readJson(folder, name))
}

/** TextMate's YAML grammar, which GitHub's extension ships under another scope name. */
const readFlatYaml = (scopeName) => [{ ...readJson(PACKAGES, 'tm-grammars/grammars/yaml.json'), scopeName }]

/** Gives a function from a text to its tokens, less white space. `scope` is a token's innermost scope. */
async function loadTokenizer(scopeName, hosts, ours = GRAMMARS) {
  const [textmate, oniguruma] = ['vscode-textmate', 'vscode-oniguruma'].map((name) => requireTool(name))
  await oniguruma.loadWASM(fs.readFileSync(requireTool.resolve('vscode-oniguruma/release/onig.wasm')))
  // The tokenizer writes into a grammar, so it gets a copy, as it does from the packaged file.
  const grammars = JSON.parse(JSON.stringify([...hosts, ...ours.map(({ grammar }) => grammar)]))
  const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (name) => grammars.find((each) => each.scopeName === name),
    getInjections: (name) =>
      ours.filter(({ injectTo }) => injectTo?.includes(name)).map((each) => each.grammar.scopeName),
  }).loadGrammar(scopeName)
  return (text) => {
    let state = textmate.INITIAL
    return text.split('\n').flatMap((content, line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(content, state)
      state = ruleStack
      return tokens
        .map(({ startIndex, endIndex, scopes }) => ({
          line,
          text: content.slice(startIndex, endIndex).trim(),
          scope: scopes.at(-1),
          isGate: scopes.includes('meta.embedded.block.antgate'),
        }))
        .filter((token) => token.text)
    })
  }
}

const examples = ['README.md', 'docs/cookbook.md'].flatMap((name) =>
  new MarkdownIt()
    .parse(fs.readFileSync(path.join(ROOT, name), 'utf8'), {})
    .filter(({ type, info }) => type === 'fence' && info === 'yaml')
    .map(({ content }) => content),
)
const inWorkflow = (steps) =>
  `on: push\njobs:\n  a:\n    steps:\n${steps.replace(/^(?=.)/gm, '      ')}\n  b:\n    needs: [a] # last\n`

describeWith([INSTALLED], 'the grammar', () => {
  describe('of .gate files', () => {
    let tokenize
    beforeAll(async () => {
      tokenize = await loadTokenizer('source.antgate', [])
    })

    it.each([
      ['tag!: true', { tag: 'entity.name.type', '!': 'keyword.control', true: 'constant.language' }],
      ['my.check?: 1.5', { 'my.check': 'entity.name.type', 1.5: 'constant.numeric' }],
      ['größe = a-b - 2', { größe: 'variable.other.constant', 'a-b': 'variable', '-': 'keyword.operator' }],
      ['a == b', { a: 'variable.other.antgate', '==': 'keyword.operator' }],
      ['in-use or order not in x', { 'in-use': 'variable', order: 'variable', in: 'keyword.control' }],
      ['not(x.or) # why', { not: 'keyword', or: 'variable.other.property', '# why': 'comment' }],
      ['any(list, f => f)', { any: 'entity.name.function', '=>': 'keyword.operator' }],
      ["http(\nurl='a#b')", { url: 'variable.parameter', 'a#b': 'string' }],
      ["a: http(x,\n  # note\n\n  body='')\nb: y", { body: 'variable.parameter', b: 'entity.name.type' }],
      ["'it''s ${a}\\' or b", { "''": 'constant.character', 's ${a}\\': 'string', or: 'keyword' }],
      [`"v\${json("}").v} $\${a}" or b`, { json: 'entity.name.function', '{a}': 'string', or: 'keyword' }],
      ["a: f('open\nb: true", { open: 'string', b: 'entity.name.type', true: 'constant' }],
      ['a <b', { '<': 'keyword.operator', b: 'variable' }],
      ['<os family="${f}" a=\'&amp;\'/>', { os: 'entity.name.tag', '${f}': 'variable', '&amp;': 'constant' }],
      ["<echo>it's #1</echo>\n<!-- <b/> -->\n<c/>", { '<b/>': 'comment', c: 'entity.name.tag' }],
      ['<expression>f(1) &lt; 2</expression><b/>', { f: 'entity.name.function', b: 'entity.name.tag' }],
      ["a: <b/> else 'Fix'\nc:\n  <d\n   e='1'/>", { else: 'keyword', Fix: 'string', e: 'entity.other' }],
    ])('colours %j', (source, expected) => {
      const tokens = tokenize(source)
      for (const [text, scope] of Object.entries(expected))
        expect(tokens.find((token) => token.text === text)?.scope.slice(0, scope.length), text).toBe(scope)
    })
  })

  describe.each([
    ["VS Code's YAML", 'source.yaml', readBuiltInYaml],
    ["TextMate's YAML", 'source.yaml', readFlatYaml],
    ["GitHub's workflows", 'source.github-actions-workflow', readFlatYaml],
  ])('in %s', (_, scopeName, readHost) => {
    let tokenize, tokenizeWithout
    beforeAll(async () => {
      tokenize = await loadTokenizer(scopeName, readHost(scopeName))
      tokenizeWithout = await loadTokenizer(scopeName, readHost(scopeName), [])
    })

    /** Gives the text that is coloured as a gate, and requires every other line to be coloured as before. */
    function findGateText(workflow) {
      const tokens = tokenize(workflow)
      const inGate = tokens.filter(({ isGate }) => isGate)
      const isElsewhere = ({ line }) =>
        !inGate.some((token) => token.line === line) &&
        !/^ *(condition|abort-if): [|>]/.test(workflow.split('\n')[line])
      const describeTokens = (all) =>
        all.filter(isElsewhere).map(({ text, scope }) => [text, scope.replace(/^(meta|source)\..*/, '')])
      expect(describeTokens(tokens)).toEqual(describeTokens(tokenizeWithout(workflow)))
      return inGate.map(({ text }) => text).join(' ')
    }

    it.each([
      [
        '- uses: o/antgate@v1\n  with:\n    condition: |\n      a: b\n\n      c: d\n    wait: 5s',
        'a : b c : d',
      ],
      ['- name: x\n  uses: "O/AntGate@v1" # pin\n\n# note\n  with:\n    abort-if: >- # why\n      a', 'a'],
      [
        '-   uses: ./tools/antgate\n    with:\n      condition: a\n        or b\n      strict: true',
        'a or b',
      ],
      ["- uses: o/antgate@v1\n  with:\n    condition: |\n      f('a\n    wait: 5s\n- run: b", "f ( ' a"],
      ['- uses: o/antgate@v1\n  with:\n    start: |\n      a\n      condition: b\n    condition: c', 'c'],
      ['- uses: o/antgate@v1\n  with:\n    condition: ${{ a }}\n  env: { A: [1, b] }', '${{ a }}'],
      ['- uses: o/antgate@v1\n  with:\n    condition: "a"\n    abort-if: \'b\'', ''],
      [
        '- uses: o/antgate@v1\n  with: {condition: a}\n- uses: o/b@v1\n  with:\n    condition: |\n      c',
        '',
      ],
      ['- id: a\n  uses: o/antgate@v1\n- with:\n    condition: b\n  uses: o/c@v1', ''],
      [
        '- uses: o/antgate-b@v1\n  with:\n    condition: a\n- uses: antgate/b@v1\n  with:\n    condition: a',
        '',
      ],
      ['- uses: o/antgate@v1\n  if: a &&\n    !b\n  with:\n    wait: 1\n    condition: c\n  id: d', 'c'],
      ['- run: |\n    - uses: o/antgate@v1\n      with:\n        condition: a', ''],
      ['- # uses: o/antgate@v1\n  with:\n    condition: a', ''],
    ])('colours only the gate in %j', (steps, expected) => {
      expect(findGateText(inWorkflow(steps))).toBe(expected)
    })

    it("colours a checklist's entries", () => {
      const steps =
        '- uses: o/antgate@v1\n  with:\n    condition: |\n      a = f(\n        b=1)\n      c: <d/>'
      const names = tokenize(inWorkflow(steps)).filter(({ isGate, text }) => isGate && /[a-z]/.test(text))
      expect(names.map(({ scope }) => scope)).toEqual([
        'variable.other.constant.antgate',
        'entity.name.function.antgate',
        'variable.parameter.antgate',
        'entity.name.type.check.antgate',
        'entity.name.tag.antgate',
      ])
    })

    it('colours the examples in the docs, and changes nothing around them', () => {
      const gates = examples.filter((example) => /condition: [^'"]/.test(example))
      expect(gates.length).toBeGreaterThan(10)
      for (const example of gates)
        expect(findGateText(/^jobs:/m.test(example) ? example : inWorkflow(example)), example).not.toBe('')
    })
  })
})
