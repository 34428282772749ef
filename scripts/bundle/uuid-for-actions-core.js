// Stands in for node:crypto, which is slow to load, and which @actions/core uses only for the delimiter of an output.
// That need not be secret: @actions/core refuses a value that holds it.
export const randomUUID = () => [1, 2, 3].map(() => Math.random().toString(16).slice(2)).join('-')
