import fs from 'node:fs'

const declarations = [
  {
    name: 'divisible',
    summary: 'A number divides evenly.',
    attributes: { value: { type: 'integer', required: true }, by: { type: 'integer', default: 2 } },
    positional: ['value'],
    evaluate: ({ value, by }) => ({ holds: value % by === 0, reason: `${value} leaves ${value % by}` }),
  },
  {
    name: 'has-content',
    attributes: { file: { type: 'path', required: true } },
    positional: ['file'],
    evaluate: async ({ file }) => fs.statSync(file).size > 0,
  },
  {
    name: 'propertyIs',
    attributes: { name: 'text', value: 'text' },
    positional: ['name', 'value'],
    evaluate: ({ name, value }, { property }) => property(name) === value,
  },
  {
    name: 'implies',
    attributes: { given: 'boolean', wanted: 'boolean' },
    positional: ['given', 'wanted'],
    evaluate: ({ given, wanted }) => !given || wanted,
  },
  {
    // Whether an attribute arrives as the value that `json` spells.
    name: 'gets',
    attributes: {
      json: { required: true },
      text: 'text',
      boolean: 'boolean',
      integer: 'integer',
      number: 'number',
      duration: 'duration',
      list: 'list',
    },
    positional: ['json'],
    evaluate({ json, ...others }) {
      const got = JSON.stringify(Object.values(others).find((value) => value !== undefined))
      return { holds: got === json, reason: `got ${got}` }
    },
  },
]

export default ({ defineCondition }) => declarations.forEach((each) => defineCondition(each))
