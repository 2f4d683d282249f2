import { setTimeout as sleep } from 'node:timers/promises'
import { gunzipSync } from 'node:zlib'
import { flow } from '@batch/flow'
import { compileScript } from '@batch/script'
import { expect, test, vi } from 'vitest'

/** ` / ` stands for a line break. */
const compile = (text, options) => compileScript(text.replaceAll(' / ', '\n'), options)
const run = (text, input, options) => compile(text, options).run(input).toArray()
const frozen = value =>
  typeof value === 'object' && value ? Object.freeze(Object.values(value).map(frozen) && value) : value
const sorted = text => [...`${text}`].sort().join('')

const ada = { id: 1, name: 'Ada', home: { city: 'Oslo', zip: null } }

test.each([
  ["[assign] / path = a.b / value = 'X'", [{ n: 1 }], [{ n: 1, a: { b: 'X' } }]],
  ["[assign] / path = n / value = 2 / path = was / value = get('n')", [{ n: 1 }], [{ n: 2, was: 1 }]],
  ['[assign] / path = home.zip / value = 007', [ada], [{ ...ada, home: { city: 'Oslo', zip: '007' } }]],
  ["[replace] / path = a[0].b / value = get('id')", [ada], [{ a: [{ b: 1 }] }]],
  ['[keep] / path = id / path = home.city / path = none', [ada], [{ id: 1, home: { city: 'Oslo' } }]],
  ['[keep] / path = unit.price', [{ 'unit.price': 5, n: 1 }], [{ 'unit.price': 5 }]],
  ['[extract] / path = name / path = home.zip / path = id', [ada, {}, { id: 0 }], ['Ada', 1, 0]],
  ["[exchange] / value = omit('home.zip', 'id')", [ada], [{ name: 'Ada', home: { city: 'Oslo' } }]],
  ["[env] / path = first / value = self() / [exchange] / value = env('first')", [7, 8], [7, 7]],
  ['[group] / length = 2', [1, 2, 3], [[1, 2], [3]]],
  ['[group] / size = 9 / bytes = 4', ['ab', 'cd', 'e'], [['ab', 'cd'], ['e']]],
  [
    '[group] / bytes = 10 / sizeOf = self() / overhead = 1 / oversize = alone',
    [4, 5, 20, 1],
    [[4, 5], [20], [1]],
  ],
  ['[group] / key = [size()]', ['a', 'bb', 'c'], [['a', 'c'], ['bb']]],
  ['[group] / flushWhen = isEqual(0) / splitBefore = isEqual(9)', [1, 0, 2, 9], [[1, 0], [2], [9]]],
  ['[ungroup]', [[1, [2]], [], 3], [1, [2], 3]],
  ['[concat] / beginWith = [ / joinWith = ; / endWith = "]\\n"', ['a', 2, { b: 3 }], ['[a;2;{"b":3}]\n']],
  ['[concat]', [Buffer.from([0xc3]), Buffer.from([0xa9])], ['é']],
  ['[shift]', flow.range(5), [5]],
  ['[ignore] / length = 2 / [truncate] / length = 3', flow.range(0), [2, 3, 4]],
  ['[transit]', [0, null, undefined], [0, null, undefined]],
  ['[unpack]', ['{"a":', '1}\r\n\n2'], [{ a: 1 }, 2]],
  ['[pack]', [{ a: 1 }, 'b'], ['{"a":1}\n', '"b"\n']],
  ['[dump] / [concat]', [], ['[]']],
  ['[dump] / indent = true / [concat]', [{ a: 1 }, 2], [JSON.stringify([{ a: 1 }, 2], null, 2)]],
  ['[fromJson] / property = rows', ['{"rows":[1,', '{}]}'], [1, {}]],
  ['[fromLines] / [toLines]', ['a\r\nb'], ['a\n', 'b\n']],
  ['[fromCsv]', ['a;b\n1,5;"x', ';y"\n'], [{ a: '1,5', b: 'x;y' }]],
  [
    '[toCsv] / column = name / delimiter = "\\t" / column = id / [concat]',
    [ada, { name: '=1+1' }],
    ["name\tid\nAda\t1\n'=1+1\t\n"],
  ],
  ['[pack] / [gzip] / [gunzip] / [unpack]', [ada, 2], [ada, 2]],
  ['[delegate] / [delegate/group] / length = 2', [1, 2, 3], [[1, 2], [3]]],
  ['[spawn] / script = "[ungroup]\\n[shift]"', [[1, 2], [], [3, 4]], [1, 3]],
  ["[spawn] / [spawn/env] / path = x / value = 1 / [exchange] / value = env('x', 'unset')", [0], ['unset']],
  ['[defaults] / group.length = 1 / [group] / [group] / length = 2', [1, 2], [[[1], [2]]]],
])('%s', async (script, input, output) => {
  expect(
    await run(script, Array.isArray(input) && !Buffer.isBuffer(input[0]) ? frozen(input) : input),
  ).toEqual(output)
})

test.each([
  ['two words', 'two words'],
  ['-1.5', -1.5],
  ['12345678901234567890', '12345678901234567890'],
  ['C:\\dir', 'C:\\dir'],
  ['Room #5', 'Room #5'],
  ["'get(1)' ; why", 'get(1)'],
  ['', ''],
  ['[1, { a: null, "b c": get("id") }]', [1, { a: null, 'b c': 1 }]],
  ["get('none', get('id'))", 1],
  ["get(fix('na').append('me')).toUpper().prepend('Dr ')", 'Dr ADA'],
  ["get('none').trim().size()", undefined],
  ["fix(' A,b ').trim().toLower().split(',').join(1)", 'a1b'],
  ['fix(1, 2)', [1, 2]],
  ["pick('id', 'home.city').toString()", '{"id":1,"home":{"city":"Oslo"}}'],
  ["env('N').toNumber()", 12],
  ["get('constructor')", undefined],
  ["env('toString')", undefined],
])('the value %s', async (text, value) => {
  expect(await run(`[exchange]\nvalue = ${text}`, [ada], { env: { N: '12' } })).toEqual([value])
})

test('no path or item reaches a prototype', async () => {
  const hostile = JSON.parse('{"__proto__":{"x":1},"key":"__proto__"}')
  const [item] = await run('[assign] / path = constructor.prototype.x / value = {"__proto__": {y: 1}}', [
    hostile,
  ])
  expect(JSON.stringify(item)).toBe(
    '{"__proto__":{"x":1},"key":"__proto__","constructor":{"prototype":{"x":{"__proto__":{"y":1}}}}}',
  )
  expect([{}.x, item.x]).toEqual([undefined, undefined])
  await expect(run("[exchange] / value = get(get('key'))", [hostile])).rejects.toThrow(
    'cannot hold __proto__',
  )
})

test('assign does not overwrite a value on the way to its field', async () => {
  await expect(run('[assign] / path = name.first / value = 1', [ada])).rejects.toThrow(
    "'Ada' can have no field first",
  )
  await expect(run('[assign] / path = a / value = 1', [Buffer.from('{}')])).rejects.toThrow('[unpack] first')
})

test('shuffle scrambles the fields that are named, or all', async () => {
  const item = { a: 'abcdefghijklmnopqrstuvwxyz', b: [...'abcdefghijklmnopqrstuvwxyz'], c: true }
  const [[one], [all]] = [await run('[shuffle] / path = a', [item]), await run('[shuffle]', [item])]
  expect([one.a === item.a, sorted(one.a), one.b]).toEqual([false, item.a, item.b])
  expect([all.b.join('') === item.a, all.b.toSorted(), all.c]).toEqual([false, item.b, true])
})

test.each([
  ['required|number', [0], ['1', undefined, '']],
  ['numeric|min:10', ['10', undefined], ['9', 'ten']],
  ['integer|max:3', [3, '-1'], [1.5, 4]],
  ['string|min:2|max:2', ['a😀'], ['a', 'abc', 12]],
  ['array|min:1', [[0]], [[], 'a']],
  ['object', [{}], [[], 1]],
  ['boolean', [false], ['true']],
  ['email', ['a@b.example'], ['a@b', 'a b@c.example']],
  ['url', ['https://example.com/a'], ['example.com', 'http://']],
  ['in:a, 1', ['a', 1], ['b']],
  ['required|regex:/^(a|b)$/gi', ['A', 'b', 'b'], ['c']],
  ['required|number / path = v / rule = required|string', [1, 'a'], [false]],
])('the rule %s', async (rule, good, bad) => {
  const noted = vi
    .spyOn(console, 'error')
    .mockReset()
    .mockImplementation(() => {})
  const items = [...good, ...bad].map(v => ({ v }))
  expect(await run(`[validate] / path = v / rule = ${rule}`, items)).toEqual(items.slice(0, good.length))
  expect(noted.mock.calls).toEqual(
    bad.map(() => [expect.stringMatching(/^script:1: \[validate\] left out item \d: v must be /)]),
  )
})

test('group keeps a deadline, and gzip and CSV pass on what they have while the source is silent', async () => {
  const stuck = (...items) =>
    flow.concat(items, { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) })
  expect(await compile('[group] / every = 10ms').run(stuck(1, 2)).first()).toEqual([1, 2])
  expect(
    await compile('[toCsv] / [fromCsv] / delimiter = , / skipRows = 0')
      .run(stuck({ a: 1 }))
      .first(),
  ).toEqual({ a: '1' })
})

test('gzip writes what other programs read, and gunzip names what is not whole', async () => {
  const saved = Buffer.concat(await run('[pack] / [gzip]', flow.range(0, 5000)))
  expect(`${gunzipSync(saved)}`.split('\n')).toHaveLength(5001)
  await expect(run('[gunzip] / [unpack]', [saved.subarray(0, 100)])).rejects.toThrow(
    'script:1: [gunzip] was not given whole gzip data',
  )
})

test('time gives each output with how long it took', async () => {
  const [{ data, time }] = await run('[time] / [time/slow]', [1], {
    steps: { slow: (n, { emit }) => sleep(30, n).then(emit) },
  })
  expect([data, time >= 25]).toEqual([1, true])
})

test('parallel keeps as many items under way as it is told, and loses none', async () => {
  const running = { now: 0, most: 0 }
  async function slow(n, { emit }) {
    running.most = Math.max(running.most, ++running.now)
    await sleep(n % 5)
    running.now--
    emit(n)
  }
  const output = await run('[parallel] / concurrency = 3 / [parallel/slow]', flow.range(0, 50), {
    steps: { slow },
  })
  expect([running.most, output.sort((a, b) => a - b)]).toEqual([3, await flow.range(0, 50).toArray()])
})

test.each([
  ['cache = 2', ['a', 'b', 'a', 'c', 'b'], [0, 1, 0, 3, 4]],
  [
    'cache = 9',
    [new Map([[1, 1]]), new Map([[1, 2]]), { a: [1] }, { a: [1] }, 1, '1', 1n],
    [0, 1, 2, 2, 4, 5, 6],
  ],
  ['once = true', ['a', 'b'], [0, 0]],
  ['cacheAge = 20ms', flow(['a', 'a']).tap(() => sleep(60)), [0, 1]],
])('%s gives earlier outputs again', async (setting, input, indexes) => {
  const steps = {
    where: (_, { emit, index }) => emit({ index }),
    take: (item, { emit }) => emit(item.index++),
  }
  expect(await run(`[where] / ${setting} / [take]`, input, { steps })).toEqual(indexes)
})

test('a cache lasts through the runs of a sub-script, and not into the next run', async () => {
  const each = vi.fn((item, { emit }) => emit(item))
  const script = compile('[spawn] / [spawn/each] / once = true', { steps: { each } })
  expect([await script.run([1, 2]).toArray(), await script.run([3]).toArray()]).toEqual([[1, 1], [3]])
  expect(each).toHaveBeenCalledTimes(2)
})

test.each(['cache = 9', 'once = true'])(
  'with %s, a failure that a sub-script collects is not kept',
  async caching => {
    const failed = []
    const script = compile(`errors = collect / [spawn] / ${caching} / [spawn/exchange] / value = toNumber()`)
    const output = script.run(['x', 'x', '1'], { onFailure: failures => failed.push(...failures) })
    expect([await output.toArray(), failed.map(({ item }) => item)]).toEqual([[1], ['x', 'x']])
  },
)

test('a long run of digits that is no number is refused without backtracking', async () => {
  await expect(run('[exchange] / value = toNumber()', [`${'1'.repeat(1e6)}x`])).rejects.toThrow(
    '[exchange] failed',
  )
})

const LONG = 1234567890123456789n

test.each([
  ["[remove] / test = get('a').isEqual(1)", [{ a: 1 }, { a: 2 }, {}], [{ a: 2 }, {}]],
  ["[remove] / test = get('a') / reverse = TRUE", [{ a: 1 }, { a: '' }, {}], [{ a: 1 }]],
  ["[remove] / test = get('a') / test = get('b')", [{ a: 1, b: 1 }, { a: 1 }], [{ a: 1 }]],
  [`[remove] / test = self().isEqual(-${LONG})`, [-LONG, 1n - LONG], [1n - LONG]],
  ['[exchange] / value = self().toNumber()', [` ${LONG}`, LONG, '12'], [LONG, LONG, 12]],
  ['[exchange] / value = self().toString()', [{ id: LONG }], [`{"id":${LONG}}`]],
  ['[group] / length = 5 / key = self()', [LONG, LONG + 1n, LONG], [[LONG, LONG], [LONG + 1n]]],
  ['[shuffle]', [-11111111111111111111n], [-11111111111111111111n]],
  ["[exchange] / value = omit(['id', 'home'])", [ada], [{ name: 'Ada' }]],
  ["[exchange] / value = pick(['id'], fix('name').split(','))", [ada], [{ id: 1, name: 'Ada' }]],
  ["[exchange] / value = get(['home', 'city'])", [ada], ['Oslo']],
  ["[exchange] / value = get('name') \\ /   .append('=') \\ /   .toUpper()", [ada], ['ADA=']],
  ['[replace] / value = C:\\ / path = dir', [ada], [{ dir: 'C:\\' }]],
  ['[fromCsv] / delimiter = \\t / quote = false', ['a\tb\n"1\t2\n'], [{ a: '"1', b: '2' }]],
  ['[exchange] / value = FALSE', [ada], ['FALSE']],
])('%s', async (script, input, output) => {
  expect(await run(script, input)).toEqual(output)
})

test.each([
  [
    'column = home.city / column = Price [EUR]',
    [{ ...ada, 'Price [EUR]': 5 }],
    'home.city,Price [EUR]\nOslo,5\n',
  ],
  ['column = a.b / column = c', [[1, 2], { 'a.b': 3 }], 'a.b,c\n1,2\n3,\n'],
  ['column = a', [], 'a\n'],
  ['header = FALSE / delimiter = \\t', [{ a: 1, b: [LONG] }], `1\t[${LONG}]\n`],
  ['quoteAll = yes', [{ a: 1, b: 'x"', c: null }], '"a","b","c"\n"1","x""",\n'],
])('toCsv with %s', async (params, rows, text) => {
  expect((await run(`[toCsv] / ${params}`, rows)).join('')).toBe(text)
})

test('rows that toCsv cannot write are collected, and the header is that of the first it can', async () => {
  const rows = [{ when: new Date(Number.NaN) }, { a: 1 }, 5, { b: 2 }, { a: 3 }]
  const failed = []
  const onFailure = failures => failed.push(...failures.map(({ item }) => item))
  const output = await compile('errors = collect / [toCsv]').run(rows, { onFailure }).toArray()
  expect([output.join(''), failed]).toEqual(['a\n1\n3\n', [rows[0], 5, { b: 2 }]])
})

test.each([
  ['numeric|max:100', '50', '5000', 'at most 100'],
  ['numeric / path = v / rule = min:1 / path = v / rule = max:100', '50', '5000', 'at most 100'],
  ['number', LONG, '5', 'use the rule numeric'],
  [`integer|max:${LONG}`, LONG, `${LONG + 1n}`, `at most ${LONG}`],
])('the rule %s judges a number by its value', async (rule, good, bad, message) => {
  const script = `errors = stop / [validate] / path = v / rule = ${rule}`
  expect(await run(script, [{ v: good }])).toEqual([{ v: good }])
  await expect(run(script, [{ v: bad }])).rejects.toThrow(message)
})

test('metadata that was meant as a setting is warned of', () => {
  const noted = vi
    .spyOn(console, 'error')
    .mockReset()
    .mockImplementation(() => {})
  compile('title = a / error = collect / maxfailures = 1 / [pack]')
  expect(noted.mock.calls.flat()).toEqual([
    "script:2: 'error' is only metadata; did you mean 'errors'?",
    "script:3: 'maxfailures' is only metadata; did you mean 'maxFailures'?",
  ])
})
