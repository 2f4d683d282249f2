import type { Node, Expression as Syntax } from 'acorn'
import { treeOf } from './parse.js'

export interface Call {
  name: string
  /** For each argument, the texts that it is or lists. */
  args: string[][]
}

function textsIn(node: Node | null | undefined): string[] {
  const syntax = node as Syntax | undefined
  if (syntax?.type === 'ArrayExpression') return syntax.elements.flatMap(textsIn)
  return syntax?.type === 'Literal' && typeof syntax.value === 'string' ? [syntax.value] : []
}

function callsBelow(node: Node | null | undefined): Call[] {
  const syntax = node as Syntax | undefined
  if (syntax?.type === 'ArrayExpression') return syntax.elements.flatMap(callsBelow)
  if (syntax?.type === 'ObjectExpression')
    return syntax.properties.flatMap(property => ('value' in property ? callsBelow(property.value) : []))
  if (syntax?.type !== 'CallExpression') return []
  const { callee, arguments: given } = syntax
  const [before, name] =
    callee.type === 'MemberExpression' ? [callee.object, callee.property] : [null, callee]
  if (name.type !== 'Identifier') return []
  return [...callsBelow(before), { name: name.name, args: given.map(textsIn) }, ...given.flatMap(callsBelow)]
}

/** The function calls in the right side of `key = text`, from left to right. */
export const callsIn = (text: string): Call[] => callsBelow(treeOf(text))
