import type { Archive } from './archive.js'
import { MOST_NUMBER_FORMATS, MOST_STYLES, overLimit } from './limits.js'

/** What a cell's format makes of its number. */
export type NumberKind = 'date' | 'time' | 'number'

/** A format has up to three sections for numbers, and the first whose condition holds applies. */
interface Section {
  kind: NumberKind
  operator: string
  bound: number
}

export type Format = NumberKind | Section[]

/** Quoted text, escaped characters, padding and fill, and colours, locales and conditions in brackets. */
const DECORATION = /"[^"]*"|[\\_*].|\[[^[\]]*\]/g
const ELAPSED = /\[(h+|m+|s+)\]/i
const CONDITION = /\[([<>=]{1,2}) *(-?[\d.]+(?:e[-+]?\d+)?) *\]/i

function builtInFormat(id: number): NumberKind {
  const within = (first: number, last: number): boolean => id >= first && id <= last
  if (within(18, 21) || [32, 33, 45, 47, 75, 76, 78, 80].includes(id)) return 'time'
  // From 27 on, they are those of East Asian versions, and from 71 on, of the Thai one.
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 77) || id === 81 ? 'date' : 'number'
}

function sectionKind(section: string): NumberKind {
  if (ELAPSED.test(section)) return 'number'
  const tokens = section.replace(DECORATION, '').toLowerCase()
  if (tokens.includes('yy')) return 'date'
  // Beside a place for digits, letters are a unit, as in `0.0 kWh`. The zeros of `ss.00` and `h:00` are no such place.
  if (/[0#?@]|general|standard/.test(tokens.replace(/(?<=s)[.,]0+|:00/g, ''))) return 'number'
  // The rarer letters stand for an era, its year, a weekday and the Buddhist year.
  if (/[dy]|\b(g+e*|e+|aaaa?|bb|bbbb)\b/.test(tokens)) return 'date'
  return /[hs]/.test(tokens) ? 'time' : tokens.includes('m') ? 'date' : 'number'
}

function customFormat(code: string): Format {
  const sections = code
    .replace(DECORATION, found => (found.startsWith('[') ? found.replaceAll(';', '') : ' '))
    .split(';', 3)
    .filter((section, at) => at === 0 || !section.includes('@'))
  const kinds = sections.map(sectionKind)
  if (new Set(kinds).size === 1) return kinds[0] as NumberKind
  const implied = sections.length === 2 ? ['>='] : ['>', '<']
  return sections.map((section, at) => {
    const [, operator = implied[at] ?? '<=>', bound = 0] = CONDITION.exec(section) ?? []
    return { kind: kinds[at] as NumberKind, operator, bound: Number(bound) }
  })
}

export function kindOf(number: number, format: Format = 'number'): NumberKind {
  if (typeof format === 'string') return format
  const holds = ({ operator, bound }: Section): boolean =>
    operator.includes(number < bound ? '<' : number > bound ? '>' : '=')
  return format.find(holds)?.kind ?? 'number'
}

/** The number format of each cell style, by the style's number. */
export async function readFormats(archive: Archive, path: string): Promise<Format[]> {
  const custom = new Map<number, Format>()
  const formats: Format[] = []
  let list = ''
  await archive.read(path, {
    open(name, { numFmtId, formatCode = '' }) {
      const id = Number(numFmtId ?? 0)
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) list = name
      else if (name === 'numFmt' && list === 'numFmts') custom.set(id, customFormat(formatCode))
      else if (name === 'xf' && list === 'cellXfs') formats.push(custom.get(id) ?? builtInFormat(id))
      if (custom.size > MOST_NUMBER_FORMATS) throw overLimit(path, MOST_NUMBER_FORMATS, 'number formats')
      if (formats.length > MOST_STYLES) throw overLimit(path, MOST_STYLES, 'cell styles')
    },
  })
  return formats
}
