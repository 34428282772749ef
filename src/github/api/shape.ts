/** Checks a part of a reply. It gives the place of the first field that is absent or of another type. */
export interface Shape<T = unknown> {
  (value: unknown, place: string): string | undefined
  /** Only carries the type. */
  type?: T
}

export type TypeOf<S> = S extends Shape<infer T> ? T : never

const ofType =
  (type: string) =>
  (value: unknown, place: string): string | undefined =>
    typeof value === type ? undefined : place

export const TEXT: Shape<string> = ofType('string')
export const NUMBER: Shape<number> = ofType('number')
export const FLAG: Shape<boolean> = ofType('boolean')

export const maybe =
  <T>(shape: Shape<T>): Shape<T | null | undefined> =>
  (value, place) =>
    value === undefined || value === null ? undefined : shape(value, place)

export const listOf =
  <T>(shape: Shape<T>): Shape<T[]> =>
  (value, place) =>
    Array.isArray(value)
      ? value.map((item, index) => shape(item, `${place}[${index}]`)).find((flaw) => flaw !== undefined)
      : place

export const fields =
  <S extends Record<string, Shape>>(shapes: S): Shape<{ [K in keyof S]: TypeOf<S[K]> }> =>
  (value, place) =>
    typeof value === 'object' && value !== null
      ? Object.entries(shapes)
          .map(([name, shape]) => shape((value as Record<string, unknown>)[name], `${place}.${name}`))
          .find((flaw) => flaw !== undefined)
      : place

export const oneOrMany =
  <T>(shape: Shape<T>): Shape<T | T[]> =>
  (value, place) =>
    (Array.isArray(value) ? listOf(shape) : shape)(value, place)
