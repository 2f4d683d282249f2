import { expect, test } from 'vitest'
import { refusal } from '../../../testing/bulk-stand-in.js'
import { batch, workspace } from './harness.js'
import { bulkServer, serve } from './server.js'

const INDEX = '{"index":{}}\n'
const DELETE = '{"delete":{"_id":"1"}}\n'
const pair = n => `{ "create": {"_id":"${n}"} }\r\n{"n": ${n}}\r\n`
const PAIRS = ['--record-lines', '2']

const load = ({ url }, flags, input, here) =>
  batch(
    ['--post', `${url}/events/_bulk`, '--reply', 'elasticsearch', '--failed', 'bad', ...flags],
    input,
    here,
  )

test('just the rejected pairs are kept, and just the throttled ones go again', async () => {
  const statuses = { 2: [400], 3: [429, 503], 5: [409] }
  const [server, here] = [await bulkServer(), workspace()]
  server.onAction = ({ id }) =>
    statuses[id]?.length ? refusal(statuses[id].shift(), 'some_exception') : undefined
  const input = [1, 2, 3, 4, 5].map(pair).join('')
  const { code, stderr } = await load(server, [...PAIRS, '--retries', 'inf', '--bisect'], input, here)
  expect([code, here.read('bad')]).toEqual([123, pair(2) + pair(5)])
  expect(server.bodies()).toEqual([input, pair(3), pair(3)])
  expect(server.requests[0].headers['content-type']).toBe('application/x-ndjson')
  expect(stderr).toContain('create failed with 400: some_exception: refused\nbatch: failed: lines 3-4\n')
})

test('a throttled action is not sent again behind a later one on its document', async () => {
  const [server, here, statuses] = [await bulkServer(), workspace(), [429]]
  server.onAction = () => (statuses.length ? refusal(statuses.shift(), 'busy') : undefined)
  const [older, newer] = [1, 2].map(n => `{"index":{"_id":"a"}}\n{"n":${n}}\n`)
  const { code, stderr } = await load(server, [...PAIRS, '--retries', '3'], older + newer, here)
  expect([code, here.read('bad'), server.bodies()]).toEqual([123, older, [older + newer]])
  expect(stderr).toContain('a later action on its document')
})

test('a file of deletes needs no --record-lines, and may have blank lines', async () => {
  const server = await bulkServer()
  const { code } = await load(server, [], `${DELETE}\n${DELETE}`, workspace())
  expect([code, server.bodies()]).toEqual([0, [DELETE + DELETE]])
})

test('a document may have a single field that is named like an action', async () => {
  const server = await bulkServer()
  await load(server, PAIRS, `${INDEX}{"update":{"by":"me"}}\n`, workspace())
  expect(server.stored()).toEqual([{ update: { by: 'me' } }])
})

test.each([
  [DELETE + pair(2), 'line 3 is a delete'],
  [`\n${pair(2)}`, 'line 3 is blank'],
  [`${INDEX}\n{"n":2}\n`, 'line 4 is blank'],
  [INDEX + pair(2), 'line 4 should be the document for line 3'],
  [`{"n":2}\n${pair(3)}`, 'line 3 should be a bulk action'],
])('nothing is sent from %j on, and no line is blamed', async (rest, message) => {
  const [server, here] = [await bulkServer(), workspace()]
  const { code, stderr } = await load(server, PAIRS, pair(1) + rest + pair(9), here)
  expect([code, server.bodies(), here.read('bad')]).toEqual([1, [pair(1)], ''])
  expect(stderr).toContain(message)
})

test('a forgotten --record-lines sends nothing', async () => {
  const server = await bulkServer()
  const { code, stderr } = await load(server, [], pair(1), workspace())
  expect([code, stderr, server.requests]).toEqual([1, expect.stringContaining('needs --record-lines 2'), []])
})

test('a reply that does not account for each record fails them all, once', async () => {
  const [server, here] = [await serve(() => [200, '{"errors":false,"items":[]}']), workspace()]
  const { code } = await load(server, [...PAIRS, '--retries', 'inf', '--bisect'], pair(1) + pair(2), here)
  expect([code, server.requests.length, here.read('bad')]).toEqual([123, 1, pair(1) + pair(2)])
})
