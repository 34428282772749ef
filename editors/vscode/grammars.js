// The TextMate grammars: one for gates, and the injections that apply it to a gate's inputs in YAML.
const { raw } = String

const NAME = raw`[\p{L}_][\w-]*+`
/** In YAML, the enclosing rules may have consumed some of the line's indentation already. */
const LINE_START = raw`(?:^|\G)`

const include = (...names) => names.map((name) => ({ include: `#${name}` }))
const token = (scope, match) => ({ name: `${scope}.antgate`, match })
const groups = (...scopes) => Object.fromEntries(scopes.map((name, index) => [index + 1, { name }]))
const delimited = (scope, delimiter, begin, end, patterns = []) => ({
  name: `${scope}.antgate`,
  begin,
  end,
  beginCaptures: { 0: { name: `punctuation.definition.${delimiter}.begin.antgate` } },
  endCaptures: { 0: { name: `punctuation.definition.${delimiter}.end.antgate` } },
  patterns,
})

/** VS Code does not treat the scope meta.embedded as part of the string around it. */
const embedded = (begin, end) =>
  delimited('meta.embedded.line', 'template-expression', begin, end, include('expression'))

/** An entry ends with its indentation, so an unclosed string or bracket does not affect the next entry. */
const entry = (head, ...scopes) => ({
  begin: raw`${LINE_START}([ \t]*)${head}`,
  beginCaptures: groups('punctuation.whitespace.antgate', ...scopes.map((scope) => `${scope}.antgate`)),
  while: raw`${LINE_START}(?=\1[ \t]|\s*(?:#|$))`,
  patterns: include('xml', 'expression'),
})

const gate = {
  scopeName: 'source.antgate',
  patterns: include('check', 'value', 'xml', 'expression'),
  repository: {
    check: entry(
      raw`(\w[\w.-]*)([?!]?)[ \t]*(:)(?!//)`,
      'entity.name.type.check',
      'keyword.control.modifier',
      'punctuation.separator',
    ),
    value: entry(raw`(${NAME})[ \t]*(=)(?![=<>~])`, 'variable.other.constant', 'keyword.operator.assignment'),
    expression: {
      patterns: [
        token('comment.line.number-sign', '#.*'),
        ...include('workflowExpression'),
        delimited('string.quoted.single', 'string', "'", "'(?!')", [
          token('constant.character.escape', "''"),
        ]),
        delimited('string.quoted.double', 'string', '"', '"(?!")', [
          token('constant.character.escape', raw`""|\$\$`),
          ...include('workflowExpression', 'interpolation'),
        ]),
        { begin: raw`\(`, end: raw`\)`, patterns: include('expression') },
        token('variable.other.property', raw`(?<=\.)[\w-]+`),
        token('keyword.control', raw`(?:and|or|xor|not|in|else)(?![\w-])`),
        token('constant.language', raw`(?:true|false|null)(?![\w-])`),
        token('constant.numeric', raw`\d+(?:\.\d+)?`),
        token('entity.name.function', raw`${NAME}(?=\s*\()`),
        token('variable.parameter', raw`${NAME}(?=\s*=(?!=))`),
        token('variable.other', NAME),
        token('keyword.operator', raw`=>|[=!<>]=?|&&|\|\||[-+*/]`),
      ],
    },
    workflowExpression: embedded(raw`\$\{\{`, raw`\}\}`),
    interpolation: embedded(raw`\$\{`, raw`\}`),
    xml: {
      begin: raw`${LINE_START}\s*(?=<[\p{L}_!?])`,
      end: raw`(?<=>|^|\G)\s*(?=else\s+['"])`,
      patterns: [
        delimited('comment.block', 'comment', '<!--', '-->'),
        delimited('string.unquoted.cdata', 'string', raw`<!\[CDATA\[`, raw`\]\]>`),
        { begin: '(?<=<expression>)', end: '(?=</|<!)', patterns: include('entity', 'expression') },
        ...include('tag', 'xmlText'),
      ],
    },
    tag: {
      begin: raw`(<[/?!]?)([\w:.-]+)`,
      beginCaptures: groups('punctuation.definition.tag.antgate', 'entity.name.tag.antgate'),
      end: '([/?]?>)|(?=<)',
      endCaptures: groups('punctuation.definition.tag.antgate'),
      patterns: [
        token('entity.other.attribute-name', raw`[\w:.-]+`),
        delimited('string.quoted.double', 'string', '"', '"', include('xmlText')),
        delimited('string.quoted.single', 'string', "'", "'", include('xmlText')),
      ],
    },
    entity: token('constant.character.entity', raw`&#?\w+;`),
    xmlText: {
      patterns: [
        token('constant.character.escape', raw`\$\$`),
        ...include('entity', 'workflowExpression'),
        token('variable.other', raw`\$\{[^}]*\}`),
      ],
    },
  },
}

// Two YAML grammars are in use. VS Code's own has one nested rule for each level of indentation. The older one,
// which GitHub's extension ships, is flat, so there the rules below must track the indentation themselves.
const YAML_SCOPES = ['source.yaml', 'source.github-actions-workflow']
const OUTSIDE_VALUES = '-string -comment -meta.scalar -meta.flow -meta.flow-mapping -meta.flow-sequence'
const USES_ANTGATE = raw`uses: +["']?(?:\./(?:\S*/)?|(?:https?://[^/\s]+/)?[\w.-]+/)(?i:antgate)(?:@|/?["']?\s)`

/** Marks the rest of a step that uses antgate, and leaves the tokens in it to the YAML grammar. */
const step = (yaml) => ({
  scopeName: `antgate.step.${yaml}`,
  injectionSelector: `L:${yaml} -meta.step.antgate ${OUTSIDE_VALUES}`,
  patterns: [
    // The tokenizer drops this rule where the included one does not exist.
    { begin: raw`\G(?=${USES_ANTGATE})`, while: raw`\G`, patterns: [{ include: `${yaml}.1.2#block-node` }] },
    // The flat grammar has \G at the start of a block scalar, whose text is no step.
    {
      begin: raw`^(?!\G)(?=( *)(?:- +| )${USES_ANTGATE})`,
      while: raw`^(?=\1 |\s*(?:#|$))`,
      patterns: [{ include: yaml }],
    },
  ].map((rule) => ({ ...rule, name: 'meta.step.antgate' })),
})

const BLOCK_HEADER = raw`([|>][-+\d]*)(?:\s+(#.*))?\s*$`
const PLAIN_SCALAR = raw`(?=[^\s|>'"&*!#\[{])`

/** A quoted scalar is left to YAML, since its escapes are not the gate's. */
const input = {
  scopeName: 'antgate.input',
  injectionSelector: `L:meta.step.antgate -meta.embedded ${OUTSIDE_VALUES}`,
  patterns: [
    {
      begin: raw`(^ +|\G)(condition|abort-if)(:) +(?:${BLOCK_HEADER}|${PLAIN_SCALAR})`,
      beginCaptures: groups(
        'punctuation.whitespace.indentation.yaml',
        'entity.name.tag.yaml',
        'punctuation.separator.map.value.yaml',
        'keyword.control.flow.block-scalar.yaml',
        'comment.line.number-sign.yaml',
      ),
      while: raw`\G(?=\1 |\s*$)`,
      contentName: 'meta.embedded.block.antgate',
      patterns: [{ include: gate.scopeName }],
    },
  ],
}

/** Each grammar, with the fields that register it in the extension's manifest. */
export const GRAMMARS = [
  { grammar: gate, language: 'antgate' },
  ...YAML_SCOPES.map((yaml) => ({ grammar: step(yaml), injectTo: [yaml] })),
  { grammar: input, injectTo: YAML_SCOPES, embeddedLanguages: { 'meta.embedded.block.antgate': 'antgate' } },
]
