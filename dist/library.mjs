import bundle from './bundle/index.js'

export const { check, defineCondition, evaluate } = bundle
