/** Matches line ends, terminal control characters and bidirectional overrides, but not a tab. */
// eslint-disable-next-line no-control-regex -- finding them is the point
export const UNPRINTABLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g

export const isPrintable = (text: string): boolean => text.search(UNPRINTABLE) < 0
