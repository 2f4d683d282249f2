import { isLongInteger } from '@batch/core/internal'
import type { AnyNode, CallExpression } from 'acorn'
import { lookUp } from '../errors.js'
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

function isWrittenOut(node: AnyNode | null): boolean {
  return node?.type === 'ArrayExpression' ? node.elements.every(isWrittenOut) : node?.type === 'Literal'
}

/** Turns a syntax tree into a function. Whatever is not listed here is refused, and nothing is ever evaluated. */
export function toExpression(tree: AnyNode, source: string): Expression {
  function refuse({ start, end }: AnyNode): never {
    throw new Error(
      `${source.slice(start, end)} is neither a literal nor a function call; put text in quotes`,
    )
  }

  /** A list is several paths where the function takes several, and else the keys of one. */
  function toPath(node: AnyNode, takesSeveral: boolean): Expression {
    const read = (given: unknown): Path | Path[] => {
      if (!Array.isArray(given)) return new Path(given)
      return takesSeveral ? given.map(text => new Path(text)) : Path.ofKeys(given)
    }
    const path = combine([walk(node)], ([given]) => read(given))
    // What is written out is read now, so that a mistake in it is found before the run.
    return isWrittenOut(node) ? constant(path.get(undefined, {})) : path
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
      given.map((node, at) => (at < paths ? toPath(node, paths === Infinity) : walk(node))),
      values => values,
    )
    const fixed =
      given.every((node, at) => node.type === 'Literal' || (at < paths && isWrittenOut(node))) &&
      args.get(undefined, {})
    return {
      get: (item, env) => call(subject.get(item, env) as never, (fixed || args.get(item, env)) as never, env),
      readsItem: subject.readsItem || args.readsItem,
    }
  }

  function walk(node: AnyNode): Expression {
    switch (node.type) {
      case 'Literal': {
        if (node.regex || node.bigint) return refuse(node)
        const { value, raw = '' } = node
        return constant(typeof value === 'number' && isLongInteger(raw) ? BigInt(raw) : value)
      }
      case 'Identifier':
        return /^(true|false|null)$/i.test(node.name)
          ? constant(JSON.parse(node.name.toLowerCase()))
          : refuse(node)
      case 'UnaryExpression': {
        const { value } = node.argument as { value?: unknown }
        if (node.operator !== '-' || typeof value !== 'number') return refuse(node)
        return constant(-(walk(node.argument).get(undefined, {}) as number | bigint))
      }
      case 'ArrayExpression':
        return combine(
          node.elements.map(element => (element ? walk(element) : refuse(node))),
          values => values,
        )
      case 'ObjectExpression': {
        const pairs = node.properties.map(property => {
          if (property.type !== 'Property' || property.computed) return refuse(property)
          const key = property.key.type === 'Identifier' ? constant(property.key.name) : walk(property.key)
          return combine([key, walk(property.value)], pair => pair)
        })
        return combine(pairs, entries => Object.fromEntries(entries as [string, unknown][]))
      }
      case 'CallExpression':
        return toCall(node)
      default:
        return refuse(node)
    }
  }

  return walk(tree)
}
