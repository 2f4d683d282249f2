import { Seq } from './chain.js'
import type { Open } from './engine/pull.js'
import { zip } from './sources/combine.js'
import { concatenated, entries, range } from './sources/generate.js'
import { openerOfUnused } from './sources/source.js'

export interface SeqSources {
  <T>(source: Iterable<T>): Seq<T>
  /** From `start` (default 0) up to, but not including, `end` (default: endless). */
  range(start?: number, end?: number, step?: number): Seq<number>
  entries<V>(object: Readonly<Record<string, V>>): Seq<[string, V]>
  /** One source after another: those given, or those that a function gives until it gives none. */
  concat<T>(next: (index: number) => Iterable<T> | null | undefined): Seq<T>
  concat<T extends unknown[]>(...sources: { [At in keyof T]: Iterable<T[At]> }): Seq<T[number]>
  /** A row of one item from each source, until the shortest ends. */
  zip<T extends unknown[]>(...sources: { [At in keyof T]: Iterable<T[At]> }): Seq<T>
}

export const seq: SeqSources = /* @__PURE__ */ Object.assign(
  <T>(source: Iterable<T>) => new Seq(openerOfUnused(source, true)),
  {
    range: (start?: number, end?: number, step?: number) => new Seq(range(start, end, step)),
    entries: <V>(object: Record<string, V>) => new Seq(entries(object)),
    concat: (...sources: unknown[]) => new Seq(concatenated<never>(sources, true)),
    zip: (...sources: Iterable<unknown>[]) =>
      new Seq(zip(sources.map(source => openerOfUnused(source, true))) as Open<never>),
  },
)
