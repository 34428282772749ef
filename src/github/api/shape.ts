/** Validates a part of a reply, and returns the path of the first field that is absent or has the wrong type. */
export interface Shape<T = unknown> {
  (value: unknown, place: string): string | undefined
  /** This field exists only for type inference, and is never set. */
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
      ? value
          .map((item, index) => shape(item, `${place}[${index}]`))
          .find((badField) => badField !== undefined)
      : place

export const fields =
  <S extends Record<string, Shape>>(shapes: S): Shape<{ [K in keyof S]: TypeOf<S[K]> }> =>
  (value, place) =>
    typeof value === 'object' && value !== null
      ? Object.entries(shapes)
          .map(([name, shape]) => shape((value as Record<string, unknown>)[name], `${place}.${name}`))
          .find((badField) => badField !== undefined)
      : place

export const oneOrMany =
  <T>(shape: Shape<T>): Shape<T | T[]> =>
  (value, place) =>
    (Array.isArray(value) ? listOf(shape) : shape)(value, place)
