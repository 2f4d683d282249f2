import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { text as toText } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { flow } from '@batch/flow'
import { compileScript, loadScript, ScriptError, StepError } from '@batch/script'
import { expect, test, vi } from 'vitest'
import { workspace } from '../../cli/test/harness.js'

/** ` / ` stands for a line break. */
const compile = (text, options) => compileScript(text.replaceAll(' / ', '\n'), options)
const FIXTURE = fileURLToPath(new URL('fixtures/first-release.ini', import.meta.url))
const steps = { odd: (n, { emit }) => (n % 2 ? emit(n) : Promise.reject(new Error(`${n} is even`))) }

test('a script of the first release runs unchanged, however it was saved', async () => {
  const { cwd, write } = workspace()
  const text = readFileSync(FIXTURE, 'utf8')
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le')
  const row = (id, tag) => ({
    id,
    tags: [tag],
    'a.b': { from: 'from 1', rest: { n: 'é' }, fixed: [-1.5, true, null, 'x\ty'] },
    code: '007',
  })
  for (const saved of [
    text,
    `\ufeff${text.replaceAll('\n', '\r\n')}`,
    text.replaceAll('\n', '\r'),
    utf16,
    utf16.subarray(2),
    Buffer.from(utf16).swap16(),
  ]) {
    write('saved.ini', saved)
    const [script, onFailure] = [loadScript(join(cwd, 'saved.ini')), vi.fn()]
    const output = await script
      .run(['id;unit.name;n\n1; kg ;é\n0;g;é\n2;l;é\n3;m;é\n4;s;é\n'], { onFailure })
      .toArray()
    expect(JSON.parse(output.join(''))).toEqual([[row(1, 'KG'), row(2, 'L')], [row(3, 'M')]])
    expect([script.meta.title, onFailure.mock.calls.length]).toEqual(['Orders; all of them', 1])
  }
})

test.each([
  ['[transit] / [asign]', "script:2: unknown step 'asign'; did you mean 'assign'?"],
  ['[constructor]', "unknown step 'constructor'"],
  ['[group] / lenght = 1', "script:2: unknown parameter 'lenght'; did you mean 'length'?"],
  ['[pack] / cache = 1', "script:2: unknown parameter 'cache'; it takes none"],
  ['[group] / every = soon', 'script:2: every must be 0 or more ms, or text such as'],
  ['[group] / length = 0', 'script:2: length must be a whole number, 1 or more, got 0'],
  ['[group] / length = 1 / length = 2', 'script:3: length is given twice'],
  ["[group] / length = get('n')", 'script:2: length is settled before the run'],
  ["[group] / length = env('NOT_SET_ANYWHERE')", 'is not set'],
  ['[truncate]', 'script:1: length is missing'],
  ['[assign] / path = a / path = b / value = 1', 'script:1: each path needs one value; got 2 and 1'],
  ['[keep] / path = a.__proto__.b', 'script:2: A path cannot hold __proto__'],
  ['[keep] / path = a..b', 'script:2: A path must be such as'],
  ['[keep] / path = a ; why', 'script:2: a ; why may end in a comment'],
  ["[exchange] / value = gte('a')", "script:2: unknown function 'gte'; did you mean 'get'?"],
  ['[exchange] / value = get()', 'get takes 1 or 2 arguments, got 0'],
  ["[exchange] / value = get('a'", 'script:2: cannot read'],
  ["[exchange] / value = get('a') + 1", 'is neither a literal nor a function call'],
  ["[exchange] / value = self().constructor('return 1')()", 'is neither a literal nor a function call'],
  ['[exchange] / value = process.exit(1)', 'process is neither a literal nor a function call'],
  ['[validate] / path = a / rule = requierd', "script:3: unknown rule 'requierd'; did you mean 'required'?"],
  ['[fromCsv] / delimiter = ab', 'script:1: delimiter must be'],
  ['errors = colect / [pack]', 'script:1: errors must be stop or collect'],
  ['[defaults] / grop.length = 1', "script:2: unknown step 'grop'"],
  ['[spawn]', 'script:1: [spawn] takes one sub-script'],
  ['[spawn] / file = nowhere.ini', 'script:1: cannot read nowhere.ini: no such file or directory'],
  ['[pack] / [pack/dump]', 'script:2: [pack] takes no sub-script'],
  ['[pack] / [spawn/dump]', 'script:2: [spawn/dump] must follow a [spawn]'],
  ['[pack] / oops', "script:2: expected [step] or key = value, got 'oops'"],
  ['title = only', 'the script has no [step]'],
])('%s is a mistake', (text, message) => {
  expect(() => compile(text)).toThrow(ScriptError)
  expect(() => compile(text)).toThrow(message)
})

test("mistakes in a sub-script's file are found with their own place", () => {
  const { cwd, write } = workspace()
  write('a.ini', '[delegate]\nfile = b.ini')
  for (const [text, line, message] of [
    ['\n[pak]', 2, 'unknown step'],
    ['[spawn]\nfile = a.ini', 1, 'would run itself'],
    [Buffer.from('[pack]\n# caf\xe9\n', 'latin1'), 2, 'the script is not UTF-8'],
  ]) {
    write('b.ini', text)
    expect(() => loadScript(join(cwd, 'a.ini'))).toThrow(
      expect.objectContaining({ file: join(cwd, 'b.ini'), line, message: expect.stringContaining(message) }),
    )
  }
})

test('a script is a flow step and a Transform, with defaults and variables from the program', async () => {
  const script = compile("[group] / [truncate] / length = env('N') / [pack]", {
    defaults: { group: { length: 2 } },
    env: { N: '2' },
  })
  expect(await flow.range(0).through(script.run).toArray()).toEqual(['[0,1]\n', '[2,3]\n'])
  expect(await toText(Readable.from([1, 2, 3]).pipe(script.toTransform({ objectMode: false })))).toBe(
    '[1,2]\n[3]\n',
  )
  expect(() => compile('[group]', { defaults: { group: { length: 'many' } } })).toThrow(
    'defaults.group: length must be',
  )
})

test('an item error stops the run, after the items before it, and names its step', async () => {
  const seen = []
  const error = await compile('[transit] / [odd] / [dump]', { steps })
    .run([1, 2, 3])
    .forEach(text => seen.push(text))
    .catch(error => error)
  expect(error).toBeInstanceOf(StepError)
  expect([seen, error.message, error.failures[0].item]).toEqual([
    ['[1'],
    'script:2: [odd] failed on 2: 2 is even',
    2,
  ])
})

test.each([
  '[odd]',
  '[delegate] / [delegate/odd]',
  '[spawn] / [spawn/odd]',
  '[parallel] / concurrency = 1 / [parallel/odd]',
  '[spawn] / script = "errors = stop\\n[odd]"',
])('errors = collect reports each item of %s once, up to maxFailures', async text => {
  const [script, failures] = [compile(`errors = collect / maxFailures = 2 / ${text}`, { steps }), []]
  const onFailure = list => failures.push(...list.map(({ item }) => item))
  expect([await script.run([1, 2, 3, 4], { onFailure }).toArray(), failures]).toEqual([
    [1, 3],
    [2, 4],
  ])
  await expect(script.run([6, 8, 10, 11], { onFailure }).toArray()).rejects.toThrow(
    /^More than 2 items have failed.*10 is even$/,
  )
  expect(failures).toEqual([2, 4, 6, 8])
})

test('collected errors that nobody takes end the run, after all its output', async () => {
  const seen = []
  const script = compile('errors = collect / [fromCsv] / [validate] / path = a / rule = numeric')
  const error = await script
    .run(['a,b\n1,2\n3,4\nx,5\n6,7,8\n9,0\n'])
    .forEach(({ a }) => seen.push(a))
    .catch(error => error)
  expect([seen, error.failures.map(({ item }) => item)]).toEqual([
    ['1', '3', '9'],
    expect.arrayContaining([{ a: 'x', b: '5' }, '6,7,8']),
  ])
})

test('an error of the source is not collected, and an abort closes the source', async () => {
  const script = compile('errors = collect / [transit]')
  const broken = flow([1]).map(() => Promise.reject(new Error('gone')))
  await expect(script.run(broken, { onFailure() {} }).toArray()).rejects.toThrow(/^gone$/)
  const source = new Readable({ read() {} })
  await expect(script.run(source, { signal: AbortSignal.timeout(5) }).toArray()).rejects.toThrow('timeout')
  expect(source.destroyed).toBe(true)
})

test('a plugin keeps state, knows its index, emits freely, stops early and acts at the end', async () => {
  const repeat = {
    params: {
      times: { required: true },
      upTo: { type: 'number', default: 3 },
      tag: { type: 'text', repeats: true },
    },
    start: ({ tag }) => [...tag],
    async each(item, { params, state, index, emit, stop }) {
      for (let time = 0; time < params.times; time++) emit(item)
      state.push(index)
      if (item === params.upTo) stop()
    },
    end: ({ state, index, emit }) => emit([index, ...state]),
  }
  const script = compile('[repeat] / times = self() / tag = 1', { steps: { repeat } })
  const source = new Readable({ objectMode: true, read() {} })
  for (const n of [0, 2, 3]) source.push(n)
  expect([await script.run(source).toArray(), source.destroyed]).toEqual([
    [2, 2, 3, 3, 3, [3, '1', 0, 1, 2]],
    true,
  ])
  expect(await script.run([]).toArray()).toEqual([[0, '1']])
  expect(() => compile('[repeat] / time = 1', { steps: { repeat } })).toThrow("did you mean 'times'?")
})

test('a plugin that declares nothing gets whatever is given', async () => {
  const show = (_, { params, emit }) => emit(params)
  expect(
    await compile('[show] / a = 1 / b = x / b = self()', { steps: { show } }).run([5]).toArray(),
  ).toEqual([{ a: 1, b: ['x', 5] }])
})

test.each(['start', 'end'])('what a plugin throws in %s ends even a collecting run', async hook => {
  const bad = { each() {}, [hook]: () => JSON.parse('{') }
  await expect(
    compile('errors = collect / [bad]', { steps: { bad } })
      .run([1], { onFailure() {} })
      .toArray(),
  ).rejects.toThrow('script:2: [bad] failed: ')
})
