import { isLongInteger, messageOf } from '@batch/core/internal'
import { type AnyNode, parseExpressionAt } from 'acorn'
import { constant, type Expression, toExpression } from './expression.js'

const CALL = /^[A-Za-z_$][\w$.]*\(/
const QUOTED = /^(['"]).*\1/s

const isSyntax = (text: string): boolean => CALL.test(text) || /^['"[{]/.test(text)

const parseTree = (text: string): AnyNode => parseExpressionAt(text, 0, { ecmaVersion: 2020 })

function parseSyntax(text: string): Expression {
  let tree: AnyNode
  try {
    tree = parseTree(text)
  } catch (cause) {
    const problem = messageOf(cause)
      .replace(/ \(\d+:\d+\)$/, '')
      .toLowerCase()
    throw new Error(`cannot read ${text}: ${problem}; put text in quotes`, { cause })
  }
  const rest = text.slice(tree.end).trim()
  if (rest && !/^[#;]/.test(rest))
    throw new Error(`cannot read ${text}: unexpected ${rest}; put text in quotes`)
  return toExpression(tree, text)
}

function bare(text: string): string {
  if (!/\s[#;](\s|$)/.test(text)) return text
  throw new Error(`${text} may end in a comment; put that on a line of its own, or the text in quotes`)
}

/** The right side of `key = text` where text is wanted. It stands as it is, unless it is quoted or a call. */
export function parseText(text: string): Expression {
  return CALL.test(text) || QUOTED.test(text) ? parseSyntax(text) : constant(bare(text))
}

/** Text that is a number or a keyword becomes that. `007`, and an integer too long to be exact, stay text. */
export function typed(text: string): unknown {
  const isLiteral = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?)$/.test(text)
  return isLiteral && !isLongInteger(text) ? JSON.parse(text) : text
}

/** The right side of `key = text` where any value may stand. */
export function parseValue(text: string): Expression {
  return isSyntax(text) ? parseSyntax(text) : constant(typed(bare(text)))
}

/** The syntax tree of a right side, unless that is plain text. */
export function treeOf(text: string): AnyNode | undefined {
  try {
    return isSyntax(text) ? parseTree(text) : undefined
  } catch {
    // Such as `beginWith = [`.
    return undefined
  }
}

/** Metadata is prose, so only quotes are special in it. */
export function parseMetadata(text: string): string {
  return /^("[^"]*"|'[^']*')$/.test(text) ? text.slice(1, -1) : text
}

interface Call {
  name: string
  /** For each argument, the texts that it is or lists. */
  args: string[][]
}

function textsIn(node: AnyNode | null | undefined): string[] {
  if (node?.type === 'ArrayExpression') return node.elements.flatMap(textsIn)
  return node?.type === 'Literal' && typeof node.value === 'string' ? [node.value] : []
}

function callsBelow(node: AnyNode | null | undefined): Call[] {
  if (node?.type === 'ArrayExpression') return node.elements.flatMap(callsBelow)
  if (node?.type === 'ObjectExpression')
    return node.properties.flatMap(property => ('value' in property ? callsBelow(property.value) : []))
  if (node?.type !== 'CallExpression') return []
  const { callee, arguments: given } = node
  const [before, name] =
    callee.type === 'MemberExpression' ? [callee.object, callee.property] : [null, callee]
  if (name.type !== 'Identifier') return []
  return [...callsBelow(before), { name: name.name, args: given.map(textsIn) }, ...given.flatMap(callsBelow)]
}

/** The function calls in the right side of `key = text`, from left to right. */
export const callsIn = (text: string): Call[] => callsBelow(treeOf(text))
