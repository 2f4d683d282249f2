// Takes valid JSON apart as text. To parse a value and write it anew would round its numbers.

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

/** An array's elements, or an object's names and values by turns. */
export function partsOf(json: string): string[] {
  const parts: string[] = []
  let start = after(NESTED_MARK, json, 0)
  for (let at = start, depth = 1; depth; ) {
    at = after(depth === 1 ? OWN_MARK : NESTED_MARK, json, at)
    const mark = json[at - 1]
    if (mark === '"') at = afterString(json, at)
    else if (mark === '[' || mark === '{') depth++
    else if (mark === ',' || mark === ':' || !--depth) {
      parts.push(json.slice(start, at - 1).trim())
      start = at
    }
  }
  return parts.filter(Boolean)
}

/** The value at a path of names and indexes, if there is one. */
export function textAt(json: string, [name, ...rest]: readonly string[]): string | undefined {
  if (name === undefined) return json
  const field = fieldOf(json.trimStart(), name)
  return field && textAt(field, rest)
}

function fieldOf(json: string, name: string): string | undefined {
  if (json[0] === '[') return /^(0|[1-9]\d*)$/.test(name) ? partsOf(json)[Number(name)] : undefined
  if (json[0] !== '{') return undefined
  // Of two equal names the last counts, as for `JSON.parse`.
  return partsOf(json).findLast((_, at, parts) => at % 2 && JSON.parse(parts[at - 1] as string) === name)
}

/** A line break is never within a string, so it can go, and the indent after it. */
export const onOneLine = (json: string): string => json.replace(/[\r\n][ \t\r\n]*/g, '')
