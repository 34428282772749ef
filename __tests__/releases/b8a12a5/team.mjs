export default {
  // Whether an attribute arrives as the value that `json` spells.
  name: 'gets',
  attributes: { json: { required: true }, text: 'text', boolean: 'boolean', number: 'number', list: 'list' },
  positional: ['json'],
  evaluate({ json, ...others }) {
    const got = JSON.stringify(Object.values(others).find((value) => value !== undefined))
    return { holds: got === json, reason: `got ${got}` }
  },
}
