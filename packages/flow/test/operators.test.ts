import { chain, flow, seq } from '@batch/flow'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { drain, watched } from './sources.js'

const plain = callback => callback
const promised =
  callback =>
  async (...args) =>
    callback(...args)
const later = async function* (items) {
  yield* items
}

const kinds = [
  ['seq', seq, plain],
  ['flow', flow, plain],
  ['flow with an async source and callbacks', items => flow(later(items)), promised],
]

describe.each(kinds)('%s', (_name, from, cb) => {
  const digits = () => from([1, 2, 3, 4, 5])
  const odd = cb(n => n % 2)

  test.each([
    ['map', s => s.map(cb((n, i) => n * 10 + i)), [10, 21, 32, 43, 54]],
    ['filter', s => s.filter(odd), [1, 3, 5]],
    ['flatMap', s => s.flatMap(cb(n => (n % 2 ? [] : new Set([n, -n])))), [2, -2, 4, -4]],
    ['take', s => s.take(2), [1, 2]],
    ['drop', s => s.drop(3), [4, 5]],
    ['slice', s => s.slice(1, 3), [2, 3]],
    ['takeWhile', s => s.takeWhile(cb(n => n !== 3)), [1, 2]],
    ['dropWhile', s => s.dropWhile(odd), [2, 3, 4, 5]],
    ['distinct by a key', s => s.distinct(cb(n => n % 3)), [1, 2, 3]],
    ['interpose', s => s.take(3).interpose('|'), [1, '|', 2, '|', 3]],
    ['batch', s => s.batch({ size: 2 }), [[1, 2], [3, 4], [5]]],
    [
      'batch by a key',
      s => s.batch({ key: n => n % 2 }),
      [
        [1, 3, 5],
        [2, 4],
      ],
    ],
    [
      'batch in runs',
      s => s.batch({ splitBefore: (n, run) => n > 2 !== run[0] > 2 }),
      [
        [1, 2],
        [3, 4, 5],
      ],
    ],
    ['unbatch', s => s.batch({ size: 2 }).unbatch(), [1, 2, 3, 4, 5]],
    ['sort', s => s.sort((a, b) => (a % 2) - (b % 2)), [2, 4, 1, 3, 5]],
  ])('%s', async (_operator, build, expected) => {
    expect(await build(digits()).toArray()).toEqual(expected)
  })

  test.each([
    ['toSet', s => s.map(n => n % 2).toSet(), new Set([1, 0])],
    [
      'toMap',
      s => s.map(n => [n % 2, n]).toMap(),
      new Map([
        [1, 5],
        [0, 4],
      ]),
    ],
    ['toObject', s => s.map(n => [`k${n % 2}`, n]).toObject(), { k0: 4, k1: 5 }],
    [
      'unzip',
      s =>
        s
          .take(2)
          .map(n => [n, -n])
          .unzip(),
      [
        [1, 2],
        [-1, -2],
      ],
    ],
    ['unzip of nothing', s => s.take(0).unzip(3), [[], [], []]],
    [
      'reduce',
      s =>
        s.reduce(
          cb((text, n, i) => `${text}${i}${n}`),
          '>',
        ),
      '>0112233445',
    ],
    ['reduce from the first item', s => s.reduce(cb((a, b) => a * b)), 120],
    ['count', s => s.count(), 5],
    ['first', s => s.first(), 1],
    ['first of nothing', s => s.drop(9).first(), undefined],
    ['at', s => s.at(3), 4],
    ['at from the end', s => s.at(-2), 4],
    ['at before the start', s => s.at(-6), undefined],
    ['find', s => s.find(cb(n => n > 2)), 3],
    ['find nothing', s => s.find(cb(n => n > 9)), undefined],
    ['includes', s => s.map(n => (n > 4 ? NaN : n)).includes(NaN), true],
    ['includes not', s => s.includes(6), false],
    ['some', s => s.some(odd), true],
    ['some not', s => s.some(cb(n => n > 5)), false],
    ['every', s => s.every(cb(n => n)), true],
    ['every not', s => s.every(odd), false],
  ])('%s', async (_end, end, expected) => {
    expect(await end(digits())).toEqual(expected)
  })

  test('tap and forEach see each item in turn', async () => {
    const log = []
    await from(['a', 'b'])
      .tap(cb(item => log.push(`tap ${item}`)))
      .forEach(cb((item, index) => log.push(`${index} ${item}`)))
    expect(log).toEqual(['tap a', '0 a', 'tap b', '1 b'])
  })

  test('any value is an item, and compact drops only the missing ones', async () => {
    const values = [0, '', false, true, null, undefined, NaN, Symbol('end')]
    expect(
      await from(values)
        .map(cb(value => value))
        .batch()
        .unbatch()
        .distinct()
        .toArray(),
    ).toEqual(values)
    expect(await from(values).compact().toArray()).toEqual([0, '', false, true, NaN, values[7]])
  })

  test('sort orders numbers as numbers', async () => {
    expect(await from([10, 9, 1]).sort().toArray()).toEqual([1, 9, 10])
  })

  test('accumulate emits when told to, and at the end', async () => {
    const sentences = from(['a', 'b.', 'c.', 'd']).accumulate({
      start: () => [],
      add: cb((words, word, emit) => {
        if (!word.endsWith('.')) return [...words, word]
        emit([...words, word].join(' '))
        return []
      }),
      end: cb((words, emit) => emit(words.join(' '))),
    })
    expect(await sentences.toArray()).toEqual(['a b.', 'c.', 'd'])
  })

  test('a chain starts afresh on each source', async () => {
    const steps = chain().distinct().dropWhile(odd).through(chain().take(2).batch())
    expect(await from([1, 2, 2, 3, 4]).through(steps).toArray()).toEqual([[2, 3]])
    expect(await from([3, 4, 2]).through(steps).toArray()).toEqual([[4, 2]])
  })

  test('a key named __proto__ is a key like any other', async () => {
    const object = await from([['__proto__', { polluted: true }]]).toObject()
    expect([Object.keys(object), object.polluted]).toEqual([['__proto__'], undefined])
  })

  test('take ends an endless source, and closes it', async () => {
    const source = watched()
    expect(await from(source.items()).filter(odd).take(2).toArray()).toEqual([1, 3])
    expect(source).toMatchObject({ read: 4, closed: true })
  })

  test('take ends an endless source within flatMap', async () => {
    const [outer, inner] = [watched(), watched()]
    expect(await from(outer.items()).flatMap(cb(inner.items)).take(2).toArray()).toEqual([0, 1])
    expect([outer.closed, inner.closed, outer.read, inner.read]).toEqual([true, true, 1, 2])
  })

  test('items before an error come out first, an unfinished batch too', async () => {
    const error = new Error('no 3')
    const source = watched()
    const check = cb(n => {
      if (n === 3) throw error
    })
    expect(await drain(from(source.items()).tap(check).batch({ size: 2 }))).toEqual({
      items: [[0, 1], [2]],
      error,
    })
    expect(source.closed).toBe(true)
  })

  test('sort and accumulate give no result for an input that failed', async () => {
    const error = new Error('cut')
    const total = { start: () => 0, add: (sum, n) => sum + n, end: (sum, emit) => emit(sum) }
    expect(await drain(from(watched(3, error).items()).sort())).toEqual({ items: [], error })
    expect(await drain(from(watched(3, error).items()).accumulate(total))).toEqual({ items: [], error })
  })

  test('random chains agree with the methods of Array', async () => {
    const steps = {
      map: n => [s => s.map(cb((x, i) => x + i * n)), a => a.map((x, i) => x + i * n)],
      filter: n => [s => s.filter(cb(x => x % (n + 2))), a => a.filter(x => x % (n + 2))],
      pooled: n => [
        s =>
          s.map(
            cb(x => x + 1),
            { concurrency: n + 1 },
          ),
        a => a.map(x => x + 1),
      ],
      flatMap: n => [
        s => s.flatMap(cb(x => Array(x % 3).fill(n))),
        a => a.flatMap(x => Array(x % 3).fill(n)),
      ],
      slice: n => [s => s.slice(n, n * 4), a => a.slice(n, n * 4)],
      batch: n => [s => s.batch({ size: n + 1, every: '1h' }).unbatch(), a => a],
      distinct: () => [s => s.distinct(), a => [...new Set(a)]],
      sort: () => [s => s.sort(), a => a.toSorted((x, y) => x - y)],
    }
    const recipes = fc.array(fc.tuple(fc.constantFrom(...Object.keys(steps)), fc.nat(5)), { maxLength: 6 })
    const agree = async (items, recipe) => {
      const pairs = recipe.map(([name, n]) => steps[name](n))
      const ours = pairs.reduce((source, [step]) => step(source), from(items))
      expect(await ours.toArray()).toEqual(pairs.reduce((array, [, step]) => step(array), items))
    }
    await fc.assert(fc.asyncProperty(fc.array(fc.nat(20), { size: 'medium' }), recipes, agree), {
      seed: 6,
      numRuns: 300,
    })
  })
})

describe('seq', () => {
  test('does no work past what is asked for', () => {
    const source = watched()
    const seen = []
    const iterator = seq(source.items())
      .tap(n => seen.push(n))
      .batch({ size: 2 })
      [Symbol.iterator]()
    expect(source.read).toBe(0)
    expect(iterator.next().value).toEqual([0, 1])
    iterator.return()
    expect([seen, source.read, source.closed]).toEqual([[0, 1], 2, true])
    expect(seq(source.items()).take(0).toArray()).toEqual([])
    expect(source.read).toBe(2)
  })

  test('can be run again if its source can', () => {
    const doubled = seq([1, 2]).map(n => n * 2)
    expect([[...doubled], doubled.count(), doubled.count()]).toEqual([[2, 4], 2, 2])
  })

  test('map may make promises, but no other callback', async () => {
    expect(await Promise.all(seq([1]).map(async n => n + 1))).toEqual([2])
    expect(() =>
      seq([1])
        .filter(async () => false)
        .toArray(),
    ).toThrow('use flow instead')
  })
})

test('count takes a test', async () => {
  expect(seq([1, 2, 3]).count(n => n > 1)).toBe(2)
  expect(await flow([1, 2, 3]).count(async (_, index) => index === 0)).toBe(1)
})
