/** What a cell looks like. A year may well name a column, another number seldom does, and an address never. */
export type CellKind = 'empty' | 'word' | 'year' | 'number' | 'address'

/** Also an amount, a date or a time. */
const NUMBER = /^[-+(]?[$€£]? ?\.?\d[\d.,:/' TZ+-]*(e[-+]?\d+)?[%$€£)]?$/
const ADDRESS = /^([^\s@]+@[^\s@.]+\.\S+|https?:\/\/\S+)$/
const USUAL_NAME =
  /^((\w+[ _])?(id|name|date)|e-?mail|city|country|address|phone|price|amount|quantity|description|category|(vor|nach)name|datum|preis|nom|nombre|fecha)$/i

/** Longer text is prose, and not worth a search. */
const LONGEST = 200

export function kindOf(cell: string): CellKind {
  const text = cell.trim()
  if (!text) return 'empty'
  if (text.length > LONGEST) return 'word'
  if (/^(19|20)\d\d$/.test(text)) return 'year'
  if (NUMBER.test(text)) return 'number'
  return ADDRESS.test(text) ? 'address' : 'word'
}

/** Whether this is what people often call a column, and seldom put in one. */
export const isUsualName = (cell: string): boolean => cell.length < LONGEST && USUAL_NAME.test(cell.trim())
