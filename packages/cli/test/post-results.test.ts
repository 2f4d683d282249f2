import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { batch, seq, workspace } from './harness.js'
import { listen, serve } from './server.js'

const JSON_TYPE = { 'content-type': 'application/json' }
const LONG = '12345678901234567890'
const BODY = ['--body', '{"model":"small","input":"{items}"}']

const answering = (body, headers = JSON_TYPE) => serve(() => [200, body, headers])
const echoing = () => serve(({ body }) => [200, body, JSON_TYPE])
const post = ({ url }, flags, input, here) => batch(['--post', url, ...flags], input, here)
const line = (input, result) => `{"input":${input},"result":${result}}\n`
const echoed = numbers => numbers.map(n => line(n, n)).join('')

test('a file goes through an API that limits the rate and refuses two items', async () => {
  const here = workspace()
  const texts = Array.from({ length: 250 }, (_, n) => (n === 7 || n === 180 ? '' : `text ${n}`))
  const records = texts.map((text, n) => `{"id": ${LONG}${n}, "text": "${text}"}`)
  here.write('texts.jsonl', `${records.join('\n')}\n`)
  const server = await serve(({ body }, count) => {
    if (count % 9 === 2) return [429, 'slow down', { 'retry-after': '0.05' }]
    const { input } = JSON.parse(body)
    if (input.includes('')) return [400, 'empty text']
    const data = input.map((text, index) => ({ index, text })).reverse()
    return [200, JSON.stringify({ data }, null, 2), JSON_TYPE]
  })
  const shape = ['--jsonl', '--send', 'text', ...BODY, '--results', 'data', '-a', 'texts.jsonl']
  const care =
    '--rate 100/s --wait-out 1h --bisect --failed rejects --checkpoint done --output vectors'.split(' ')
  const { code } = await post(server, [...shape, ...care], '', here)
  expect([code, here.read('rejects')]).toEqual([123, `${records[7]}\n${records[180]}\n`])
  const lines = here.read('vectors').trimEnd().split('\n')
  expect(lines.map(text => /^\{"input":(.*),"result"/.exec(text)[1])).toEqual(
    records.filter((_, n) => texts[n]),
  )
  expect(lines.map(text => JSON.parse(text).result.text)).toEqual(texts.filter(Boolean))
})

test('digits are kept both ways, and an indented result takes one line', async () => {
  const server = await answering(
    `{\r\n "a": {"b": [\r\n  {\r\n   "n": [${LONG},\n 1.10, 1e400]\r\n  },\n "]\\\\\\",{"\n ]}\n}`,
  )
  const records = [`{"u":{"id":${LONG}}}`, '{ "u": {"id": 1, "\\u0069d": [0.10, "\\\\"]} }']
  const flags = [
    '--jsonl',
    '--send',
    'u.id',
    '--body',
    `{"seed":${LONG},"in":"{items}"}`,
    '--results',
    '.a.b',
  ]
  const { stdout } = await post(server, flags, `\ufeff${records.join('\r\n\r\n')}`)
  expect(server.bodies()).toEqual([`{"seed":${LONG},"in":[${LONG},[0.10, "\\\\"]]}`])
  expect(stdout).toBe(line(records[0], `{"n": [${LONG},1.10, 1e400]}`) + line(records[1], '"]\\\\\\",{"'))
})

test.each([
  ['--json', 'a"\nb\n', ['"a\\""', '"b"'], '["a\\"","b"]'],
  [
    '--csv --json --send a.b',
    'id,a.b\n1,x\n2,y\n',
    ['{"id":"1","a.b":"x"}', '{"id":"2","a.b":"y"}'],
    '["x","y"]',
  ],
  ['--jsonl --record-lines 2', '[1,\n2]\n[3,\n4]\n', ['[1,2]', '[3,4]'], '[[1,\n2],[3,\n4]]'],
  ['--csv', 'a,b\r\n1,2\r\n3,4\r\n', ['"1,2"', '"3,4"'], 'a,b\r\n1,2\r\n3,4\r\n'],
  ['--size 2', 'é\n\n', ['"é"', '""'], 'é\n\n'],
])(
  'with %s, each record stands beside its result, from a spool and under gzip too',
  async (flags, input, inputs, body) => {
    for (const more of [[], ['--spool', 'spool', '--gzip']]) {
      const server = await answering('[1,2]')
      const { stdout } = await post(
        server,
        [...flags.split(' '), '--results', '.', ...more],
        input,
        workspace(),
      )
      expect([stdout, server.bodies()]).toEqual([line(inputs[0], 1) + line(inputs[1], 2), [body]])
    }
  },
)

test.each(['application/x-ndjson', 'text/plain'])(
  'JSON Lines are read as %s, even a single one',
  async type => {
    const server = await serve(({ body }) => [
      200,
      JSON.parse(body)
        .map(n => `{"n":${n}}\r\n\n`)
        .join(''),
      { 'content-type': type },
    ])
    const { stdout } = await post(server, ['--jsonl', '-n', '2', '--results', '.'], seq(3))
    expect(stdout).toBe([1, 2, 3].map(n => line(n, `{"n":${n}}`)).join(''))
  },
)

test('indexes that do not number the batch are data', async () => {
  const { stdout } = await post(
    await answering('[{"index":2},{"index":1}]'),
    ['--jsonl', '--results', '.'],
    seq(2),
  )
  expect(stdout).toBe(line(1, '{"index":2}') + line(2, '{"index":1}'))
})

test('a result with an error fails its record, for that reason', async () => {
  const [server, here] = [
    await answering('[{"error":null},{"error":"too long"},{"error":false}]'),
    workspace(),
  ]
  const flags = '--jsonl --results . --retries 2 --bisect --failed bad --reasons why'.split(' ')
  const { code, stdout } = await post(server, flags, seq(3), here)
  expect([code, stdout]).toEqual([123, line(1, '{"error":null}') + line(3, '{"error":false}')])
  expect([here.read('bad'), server.requests.length]).toEqual(['2\n', 1])
  expect(JSON.parse(here.read('why'))).toMatchObject({ line: 2, reason: 'too long' })
})

test.each(['{"data":[1]}', '{"items":[1,2]}', '{"data":{"0":1,"1":2}}', '<html>'])(
  'the reply %s fails the batch, is quoted, and is neither retried nor bisected',
  async reply => {
    const server = await answering(reply)
    const flags = '--jsonl --results data --retries 2 --bisect --wait-out 1h'.split(' ')
    const { code, stdout, stderr } = await post(server, flags, seq(2))
    expect([code, stdout, server.requests.length]).toEqual([123, '', 1])
    expect(stderr).toContain(reply)
    expect(stderr).toContain('--results data')
  },
)

test('results come in input order, whichever request ends first', async () => {
  const server = await serve(async ({ body }) => [await sleep(body === '[1,2]' ? 200 : 0, 200), body])
  const { stdout } = await post(server, '--jsonl --results . -n 2 -j 3'.split(' '), seq(6))
  expect(stdout).toBe(echoed([1, 2, 3, 4, 5, 6]))
})

test('a record without the field fails alone, as does a line that is not text', async () => {
  const here = workspace()
  const fields = await post(
    await echoing(),
    '--jsonl --send a --results . --failed bad'.split(' '),
    '{"a":null}\n{"b":{"a":1}}\n7\n{"a":2}\n',
    here,
  )
  expect([fields.code, fields.stdout]).toEqual([123, line('{"a":null}', null) + line('{"a":2}', 2)])
  expect(here.read('bad')).toBe('{"b":{"a":1}}\n7\n')
  expect(fields.stderr).toContain("line 2 has no field 'a'")
  const text = await post(
    await answering('[1]'),
    ['--results', '.', '--keep-going'],
    Buffer.from('\xe9\nb\n', 'latin1'),
  )
  expect([text.stdout, text.stderr]).toEqual([line('"b"', 1), expect.stringContaining('line 1 is not UTF-8')])
})

test('a CSV without the column is refused at its header', async () => {
  const { code, stderr } = await batch('--csv --json --send c --keep-going cat'.split(' '), 'a,b\n1,2\n')
  expect([code, stderr]).toEqual([1, expect.stringContaining("line 1 has no field 'c'")])
})

test('a command gets just the field of --send', async () => {
  expect((await batch('--jsonl --send a cat'.split(' '), '{"a":1,"b":2}\n{"a":"x"}\n')).stdout).toBe(
    '[1,"x"]',
  )
})

test('--bytes counts the whole body, as a dry run shows', async () => {
  const server = await serve()
  const flags = ['--jsonl', '--send', 'a', '--body', '{"é":"{items}"}', '--bytes', '12']
  const input = '{"a":1,"unsent":"long"}\n{"a":2}\n{"a":3}\n{"a":44}\n'
  const { stdout } = await post(server, [...flags, '--results', '.', '--dry-run'], input)
  expect(stdout.match(/\d+ bytes/g)).toEqual(['12 bytes', '10 bytes', '11 bytes'])
  await post(server, flags, input)
  expect(server.bodies()).toEqual(['{"é":[1,2]}', '{"é":[3]}', '{"é":[44]}'])
})

test('records are only data in the body', async () => {
  const server = await serve()
  const lines = ['{items}', '"{items}"', "$& $` $'", '"],"model":"large']
  await post(server, ['--json', '--body', '{"note":"say \\"{items}","in":"{items}"}'], lines.join('\n'))
  expect(JSON.parse(server.bodies()[0])).toEqual({ note: 'say "{items}', in: lines })
})

test.each(['put', 'DELETE'])('--method %s carries the body', async method => {
  const seen = []
  const url = await listen((request, response) =>
    request.on('data', body => seen.push(`${request.method} ${body}`)).on('end', () => response.end()),
  )
  const { code } = await post({ url }, ['--method', method], 'a\n')
  expect([code, seen]).toEqual([0, [`${method.toUpperCase()} a\n`]])
})

test('--id-header is the same for a retry, and new for each half', async () => {
  const server = await serve((_, count) => [503, 400][count - 1] ?? 200)
  await post(server, '--id-header Idempotency-Key --retries 1 --bisect'.split(' '), seq(2))
  const ids = server.requests.map(({ headers }) => headers['idempotency-key'])
  expect(ids.map(id => ids.indexOf(id))).toEqual([0, 0, 2, 3])
})

test.each([
  [['--json', '--body', '{"in":{items}}'], '--body is not valid JSON'],
  [['--json', '--body', '{"{items}":"a {items}"}'], 'has it 0 times'],
  [['--json', '--body', '["{items}","{items}"]'], 'has it 2 times'],
  [['--csv', ...BODY], '--body needs an array'],
  [['--json', '--send', 'a'], '--send needs records that have fields'],
  [['--results', '.', '--reply', 'elasticsearch'], /--results.*--reply/],
  [['--results', '.', '--json', '--header'], /--results.*--header/],
  [['--method', 'GET'], 'a method that has a body'],
  [['--id-header', 'Key: 1'], "--id-header takes a header's name"],
  [['--id-header', 'Key', '-H', 'key: 1'], '--id-header names key'],
  [['--id-header', 'Content-Length'], '--id-header names content-length'],
])('%j is refused before anything is sent', async (flags, message) => {
  const server = await serve()
  const { code, stderr } = await post(server, flags, '1\n')
  expect([code, server.requests.length]).toEqual([2, 0])
  expect(stderr).toMatch(message)
})

test.each(['--body', '--results', '--method', '--id-header'])('%s needs --post', async flag => {
  expect((await batch([flag, 'PUT', 'cat'])).stderr).toContain(`${flag} needs --post`)
})
