const MONTH = String.raw`(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?`
const WEEKDAY = String.raw`(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,?\s+`
const DAY = String.raw`\d\d?(?:st|nd|rd|th)?`
const TIME = String.raw`(?:[T\s]\s*\d\d?:\d\d(?::\d\d)?(?:\s?(?:[-+]\d\d:?\d\d|Z|[A-Z]{1,3}T|UTC)\b)?)?`
const FORMS = [
  String.raw`\d{4}[-/]\d\d?[-/]\d\d?`,
  String.raw`\d\d?[-/.]\d\d?[-/.]\d{4}`,
  String.raw`\d{4}\.\d\d\.\d\d`,
  String.raw`\d{4}-${MONTH}-\d\d?`,
  String.raw`(?:${DAY}[-\s](?:of )?)?${MONTH},?[-\s]\d{4}`,
  String.raw`${MONTH}\s+${DAY}${TIME},?\s+\d{4}`,
]
const DATE = new RegExp(String.raw`(?<![\w.])(?:${WEEKDAY})?(?:${FORMS.join('|')})${TIME}\b`, 'gi')

export const withoutDates = (text: string, replacement = ''): string => text.replace(DATE, replacement)
