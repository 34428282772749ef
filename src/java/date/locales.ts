import { DAY_MS } from './calendar.js'
import { DateError } from './errors.js'
import { type Field, isNumeric } from './pattern.js'

export const ERAS = ['BC', 'AD']
export const HALF_DAYS = ['AM', 'PM']
export const MONTHS =
  'January February March April May June July August September October November December'.split(' ')
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')

/**
 * The locales that were compared with Java 17, each with the forms in which Intl's names differ from Java's.
 * `MMM` is a month inside a date, and `LLL` is a stand-alone month. All these locales use Western digits.
 */
export const COMPARED_LOCALES: Record<string, string[]> = {
  'cs cs-CZ': ['MMM'],
  'da da-DK': ['EEE'],
  'de de-DE de-AT de-CH': [],
  'en-GB': [],
  'en-AU en-IE en-IN en-NZ es-MX nl nl-NL': ['MMM', 'LLL'],
  'en-CA': ['MMM', 'LLL', 'EEE'],
  'es es-ES fr fr-FR fr-CA hu hu-HU it it-IT ko ko-KR pl pl-PL pt pt-BR ru ru-RU sv sv-SE tr tr-TR': [],
  'fi fi-FI': ['MMM', 'EEEE'],
  'ja ja-JP': ['MMM', 'MMMM', 'LLL', 'LLLL'],
  'nb nb-NO pt-PT': ['MMM'],
  'uk uk-UA': ['MMM', 'LLL'],
  'zh zh-CN zh-TW': ['MMM', 'MMMM'],
}

export interface DateLocale {
  /** Throws unless the field is known to be formatted as in Java. */
  check(field: Field, zoneId?: string): void
  /** The name of a month (`M`, `L`) or weekday (`E`), counted from 0. */
  name(field: Field, index: number): string
}

/** Reads `language,country,variant`, as Ant's `<tstamp>` does. */
export function localeNamed(text = 'en,US'): DateLocale {
  const [language = '', country = '', ...variants] = text.split(/[ \t\n\r\f,]+/).filter(Boolean)
  if (language === '' || variants.length > 1) throw new DateError('a locale is language,country,variant')
  const tag = language.toLowerCase() + (country && `-${country.toUpperCase()}`)
  const refuse = ({ letter, count }: Field) => {
    throw new DateError(`${letter.repeat(count)} is not supported in the locale ${tag}`)
  }
  const refusing = (letters: string) => (field: Field) => letters.includes(field.letter) && refuse(field)
  if (tag === 'en' || tag === 'en-US') return { check: refusing(''), name: englishName }
  // UK is not a country code, so in Java it changes only the rules for weeks. Ant's manual uses it anyway.
  if (tag === 'en-UK') return { check: refusing('wWY'), name: englishName }
  // Java treats `en_US` as a single unknown language, in which all names are abbreviated.
  if (/^[a-z]{2}_[a-z]{2}$/.test(language.toLowerCase()) && country === '') {
    return {
      check: (field, zoneId = '') =>
        refusing(field.count < 4 && /^(UTC|GMT)$/.test(zoneId) ? 'G' : 'Gz')(field),
      name: (field, index) => englishName({ ...field, count: 3 }, index),
    }
  }
  const [, differing] = Object.entries(COMPARED_LOCALES).find(([tags]) => tags.split(' ').includes(tag)) ?? []
  if (!differing || variants.length > 0) throw new DateError(`the locale ${tag} is not supported`)
  return {
    check(field) {
      const form = field.letter.repeat(field.count < 4 ? 3 : 4)
      if ('GazwWY'.includes(field.letter) || (!isNumeric(field) && differing.includes(form))) refuse(field)
    },
    name: (field, index) => intlName(tag, field, index),
  }
}

function englishName({ letter, count }: Field, index: number): string {
  const name = (letter === 'E' ? WEEKDAYS : MONTHS)[index] ?? ''
  return count < 4 ? name.slice(0, 3) : name
}

function intlName(tag: string, { letter, count }: Field, index: number): string {
  const type = letter === 'E' ? 'weekday' : 'month'
  // Many languages inflect a name inside a date, so Intl has to format a whole date.
  const around = letter === 'L' ? {} : ({ day: 'numeric', month: 'long', year: 'numeric' } as const)
  const format = new Intl.DateTimeFormat(tag, {
    ...around,
    [type]: count < 4 ? 'short' : 'long',
    timeZone: 'UTC',
  })
  const firstSunday = 3 * DAY_MS
  const parts = format.formatToParts(
    letter === 'E' ? firstSunday + index * DAY_MS : Date.UTC(1970, index, 15),
  )
  const name = parts.find((part) => part.type === type)?.value
  // A Node that was built without this language silently falls back to another.
  if (name === undefined || !tag.startsWith(format.resolvedOptions().locale)) {
    throw new DateError(`this Node has no names for the locale ${tag}`)
  }
  return name
}
