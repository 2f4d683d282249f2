import { checkOptions, count, invalid, stringifyJson } from '@batch/core/internal'
import { Chain, chain } from '../chain.js'
import { accumulate } from '../steps/accumulate.js'

export interface WriteJsonArrayOptions {
  /** Puts the array in a wrapper object, under this key. */
  property?: string | undefined
  /** The wrapper's other properties, which come first. */
  wrapper?: object | undefined
  /** Spaces for each level. Default 0: no spaces or line breaks. */
  indent?: number | undefined
}

/** Ends each item with LF. An item that has an LF in it is an error, since it would read back as two. */
export function toLines<T extends string | number | bigint | boolean>(): Chain<T, string> {
  return chain<T>().map(
    (item, index) =>
      Object(item) === item || `${item}`.includes('\n')
        ? invalid(`Line ${index + 1}`, 'one line of text', item)
        : `${item}\n`,
    { name: 'toLines' },
  )
}

export function toJsonLines<T>(): Chain<T, string> {
  return chain<T>().map(item => `${stringifyJson(item)}\n`, { name: 'toJsonLines' })
}

/** Writes one JSON array, an item at a time. After an error it is left unclosed, so that it cannot pass for whole. */
export function toJsonArray<T>(options: WriteJsonArrayOptions = {}): Chain<T, string> {
  checkOptions(options, { indent: ['space', 'spaces', 'pretty'] }, ['property', 'wrapper', 'indent'])
  const { property, wrapper, indent = 0 } = options
  count('indent', indent, 0)
  if (wrapper && property === undefined) invalid('property', 'given with wrapper', property)
  const entries = Object.entries(wrapper ?? {}).filter(([key]) => key !== property)
  const newline = (depth: number): string => (indent ? `\n${' '.repeat(Math.min(indent, 10) * depth)}` : '')
  const depth = property === undefined ? 0 : 1
  const others = stringifyJson(Object.fromEntries(entries), indent).replace(/\s*}$/, '')
  const key = `${others === '{' ? '' : ','}${newline(1)}${stringifyJson(property)}:${indent ? ' ' : ''}`
  const [head, tail] = depth ? [`${others}${key}[`, `]${newline(0)}}`] : ['[', ']']
  const margin = newline(depth + 1)

  const add = (begun: boolean, item: T, emit: (text: string) => void): boolean => {
    const text = indent ? stringifyJson(item, indent).replaceAll('\n', margin) : stringifyJson(item)
    emit((begun ? ',' : head) + margin + text)
    return true
  }
  const end = (begun: boolean, emit: (text: string) => void): void =>
    emit((begun ? newline(depth) : head) + tail)
  return new Chain(accumulate({ start: () => false, add, end }, 'toJsonArray'))
}
