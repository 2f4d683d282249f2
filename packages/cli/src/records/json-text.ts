// Checks JSON, and takes valid JSON apart, as text. To parse a value and write it anew would round its numbers.

/** The marks that matter directly within an array or an object, and those that matter deeper down. */
const OWN_MARK = /["[\]{},:]/g
const NESTED_MARK = /["[\]{}]/g
const QUOTE_OR_BACKSLASH = /["\\]/g

/** Where the next match ends. */
function after(pattern: RegExp, json: string, from: number): number {
  pattern.lastIndex = from
  if (!pattern.test(json)) throw new SyntaxError('the JSON ends too soon')
  return pattern.lastIndex
}

function afterString(json: string, from: number): number {
  let at = after(QUOTE_OR_BACKSLASH, json, from)
  while (json[at - 1] === '\\') at = after(QUOTE_OR_BACKSLASH, json, at + 1)
  return at
}

const TOKEN = /[ \t\r\n]*(?:([[\]{},:"])|(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)|$)/y
/** Tokens go by their mark. `0` stands for a number or a word, and `$` for the end. */
const VALUE_MARKS = '[{"0'

/** Throws where `JSON.parse` would, but builds no values, which can take thirty times the memory of their text. */
export function checkJson(json: string): void {
  const isObject = new Uint8Array(json.length + 1)
  for (let at = 0, depth = 0, allowed = VALUE_MARKS; ; ) {
    TOKEN.lastIndex = at
    const token = TOKEN.exec(json)
    const mark = token && (token[1] ?? (token[2] ? '0' : '$'))
    if (!mark || !allowed.includes(mark)) throw new SyntaxError(`Unexpected text at position ${at}`)
    if (mark === '$') return
    at = TOKEN.lastIndex
    if (mark === '"') {
      const start = at - 1
      at = afterString(json, at)
      JSON.parse(json.slice(start, at))
    } else if (mark === '[' || mark === '{') isObject[++depth] = Number(mark === '{')
    else if (mark === ']' || mark === '}') depth--

    if (mark === '{') allowed = '"}'
    else if (mark === '[') allowed = `${VALUE_MARKS}]`
    else if (mark === ',' || mark === ':') allowed = mark === ',' && isObject[depth] ? '"' : VALUE_MARKS
    else if (mark === '"' && !allowed.includes('0')) allowed = ':'
    else allowed = !depth ? '$' : isObject[depth] ? ',}' : ',]'
  }
}

/** Visits an array's elements, or an object's names and values by turns. */
function forEachPart(json: string, visit: (part: string, index: number) => void): void {
  let start = after(NESTED_MARK, json, 0)
  for (let at = start, depth = 1, index = 0; depth; ) {
    at = after(depth === 1 ? OWN_MARK : NESTED_MARK, json, at)
    const mark = json[at - 1]
    if (mark === '"') at = afterString(json, at)
    else if (mark === '[' || mark === '{') depth++
    else if (mark === ',' || mark === ':' || !--depth) {
      const part = json.slice(start, at - 1).trim()
      if (part) visit(part, index++)
      start = at
    }
  }
}

export function partsOf(json: string): string[] {
  const parts: string[] = []
  forEachPart(json, part => parts.push(part))
  return parts
}

/** The value at a path of names and indexes, if there is one. */
export function textAt(json: string, [name, ...rest]: readonly string[]): string | undefined {
  if (name === undefined) return json
  const field = fieldOf(json.trimStart(), name)
  return field && textAt(field, rest)
}

function fieldOf(json: string, name: string): string | undefined {
  const isObject = json[0] === '{'
  if (!isObject && json[0] !== '[') return undefined
  let wanted = !isObject && /^(0|[1-9]\d*)$/.test(name) ? Number(name) : -1
  let field: string | undefined
  forEachPart(json, (part, index) => {
    if (index === wanted) field = part
    // Of two equal names the last counts, as for `JSON.parse`.
    else if (isObject && index % 2 === 0 && JSON.parse(part) === name) wanted = index + 1
  })
  return field
}

/** A line break is never within a string, so it can go, and the indent after it. */
export const onOneLine = (json: string): string => json.replace(/[\r\n][ \t\r\n]*/g, '')
