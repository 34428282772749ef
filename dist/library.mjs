import bundle from './bundle/index.js'

export const { defineCondition, evaluate } = bundle
