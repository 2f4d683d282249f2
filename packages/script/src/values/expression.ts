import type { CallExpression, Node, Expression as Syntax } from 'acorn'
import { lookUp } from '../nearest.js'
import { type Env, FUNCTIONS } from './functions.js'
import { Path } from './path.js'

export type Getter = (item: unknown, env: Env) => unknown

export interface Expression {
  get: Getter
  readsItem: boolean
}

export const constant = (value: unknown): Expression => ({ get: () => value, readsItem: false })

const ITEM: Expression = { get: item => item, readsItem: true }

function combine(parts: Expression[], make: (values: unknown[], env: Env) => unknown): Expression {
  return {
    get: (item, env) =>
      make(
        parts.map(part => part.get(item, env)),
        env,
      ),
    readsItem: parts.some(part => part.readsItem),
  }
}

/** Turns a syntax tree into a function. Whatever is not listed here is refused, and nothing is ever evaluated. */
export function toExpression(tree: Node, source: string): Expression {
  function refuse({ start, end }: Node): never {
    throw new Error(
      `${source.slice(start, end)} is neither a literal nor a function call; put text in quotes`,
    )
  }

  function toPath(node: Node): Expression {
    const syntax = node as Syntax
    return syntax.type === 'Literal'
      ? constant(new Path(syntax.value))
      : combine([walk(node)], ([text]) => new Path(text))
  }

  function toCall({ callee, arguments: given }: CallExpression): Expression {
    const chained = callee.type === 'MemberExpression' && !callee.computed
    const name = chained ? callee.property : callee
    if (name.type !== 'Identifier') return refuse(callee)
    const before = chained ? walk(callee.object) : ITEM
    const { takes, paths = 0, standsAlone, call } = lookUp('function', name.name, FUNCTIONS)
    const [least, most] = takes
    if (given.length < least || given.length > most) {
      const range = least === most ? least : most < Infinity ? `${least} or ${most}` : `${least} or more`
      throw new Error(
        `${name.name} takes ${range} ${most === 1 ? 'argument' : 'arguments'}, got ${given.length}`,
      )
    }
    const subject = standsAlone ? constant(undefined) : before
    const args = combine(
      given.map((node, at) => (at < paths ? toPath(node) : walk(node))),
      values => values,
    )
    const fixed = given.every(node => node.type === 'Literal') && args.get(undefined, {})
    return {
      get: (item, env) => call(subject.get(item, env) as never, (fixed || args.get(item, env)) as never, env),
      readsItem: subject.readsItem || args.readsItem,
    }
  }

  function walk(node: Node): Expression {
    const syntax = node as Syntax
    switch (syntax.type) {
      case 'Literal':
        return syntax.regex || syntax.bigint ? refuse(node) : constant(syntax.value)
      case 'UnaryExpression': {
        const { value } = syntax.argument as { value?: unknown }
        return syntax.operator === '-' && typeof value === 'number' ? constant(-value) : refuse(node)
      }
      case 'ArrayExpression':
        return combine(
          syntax.elements.map(element => (element ? walk(element) : refuse(node))),
          values => values,
        )
      case 'ObjectExpression': {
        const pairs = syntax.properties.map(property => {
          if (property.type !== 'Property' || property.computed) return refuse(property)
          const key = property.key.type === 'Identifier' ? constant(property.key.name) : walk(property.key)
          return combine([key, walk(property.value)], pair => pair)
        })
        return combine(pairs, entries => Object.fromEntries(entries as [string, unknown][]))
      }
      case 'CallExpression':
        return toCall(syntax)
      default:
        return refuse(node)
    }
  }

  return walk(tree)
}
