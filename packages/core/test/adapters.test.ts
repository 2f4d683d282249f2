// What the other packages rely on when they adapt the dispatcher.
import { rateLimiter } from '@batch/core'
import { Dispatcher, flag, toError } from '@batch/core/internal'
import { expect, test, vi } from 'vitest'
import { boom, expectStop, raise, range, sink, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

function dispatching(items, options, setup, act) {
  const { log, handler } = sink(act)
  const dispatcher = new Dispatcher(handler, options, setup)
  const tickets = items.map(() => ({
    resolve: vi.fn(),
    reject: vi.fn(),
    setAside: vi.fn(),
    abandon: vi.fn(),
  }))
  for (const [at, item] of items.entries()) dispatcher.add(item, tickets[at])
  return { log, dispatcher, tickets }
}

test('a refused item counts as received and failed', async () => {
  const onFailure = vi.fn()
  const { dispatcher } = dispatching([], { onFailure }, {})
  await dispatcher.failItem('x', boom)
  expect(onFailure.mock.calls).toEqual([[[{ item: 'x', error: boom }]]])
  expect(dispatcher.stats()).toMatchObject({ received: 1, failed: 1, pending: 0 })
})

test.each([
  [['a'], 0, []],
  [['a', 'b'], 100, [['a']]],
])(
  'when the last of %j is taken out while it is throttled, the batch ends at %i',
  async (items, at, sent) => {
    const rate = rateLimiter('1/100ms')
    dispatching(['spends the rate'], { size: 1, rate }, {})
    const { log, dispatcher, tickets } = dispatching(items, { rate }, {})
    const flushed = watch(dispatcher.flush('flush'))
    await tick()
    dispatcher.withdraw(tickets.at(-1))
    await tick(100)
    expect([flushed.at, log.items, dispatcher.stats().received, dispatcher.stats().batches]).toEqual([
      at,
      sent,
      sent.length,
      sent.length,
    ])
  },
)

test('a ticket gets the result of its item, and afterBatch is awaited', async () => {
  const setup = { resultsOf: returned => returned, afterBatch: () => sleep(10) }
  const act = ([n]) => (n > 1 ? raise() : ['fine'])
  const { dispatcher, tickets } = dispatching([1, 2], { size: 1, onFailure() {} }, setup, act)
  const flushed = watch(dispatcher.flush('end'))
  await tick(20)
  expect([flushed.at, tickets.map(({ resolve }) => resolve.mock.calls)]).toEqual([20, [[['fine']], []]])
  expect([tickets[1].reject.mock.calls, tickets[1].setAside.mock.calls]).toEqual([[[boom]], [[]]])
})

test('an item that onFailure throws for is not set aside, and its ticket hears of the stop', async () => {
  const onStop = vi.fn()
  const { tickets } = dispatching([1, 2], { size: 1, onFailure: () => raise() }, { onStop }, () => raise())
  await tick()
  expect(tickets.map(({ setAside, abandon }) => [setAside.mock.calls, abandon.mock.calls])).toEqual(
    Array(2).fill([[], onStop.mock.calls]),
  )
})

test('while onFailure has an item that a limit refused, no other comes in and a flush waits', async () => {
  const { log, dispatcher } = dispatching(
    [],
    { bytes: 2, onFailure: () => sleep(10) },
    { failsRefused: true },
  )
  dispatcher.offer('too long')
  const later = [dispatcher.offer('a'), dispatcher.flush('flush')].map(watch)
  await tick(10)
  expect([later.map(({ at }) => at), log.items]).toEqual([[10, 10], [['a']]])
})

test('what afterBatch throws stops the work, and onStop takes the place of the console', async () => {
  const onStop = vi.fn()
  dispatching([1, 2], { size: 1 }, { afterBatch: () => raise(), onStop })
  await tick(10)
  expectStop(onStop.mock.calls[0][0], boom, [], [2])
  expect(console.error).not.toHaveBeenCalled()
})

test('an attempt that awaits its aborted handler does so past the timeout', async () => {
  const { dispatcher } = dispatching([1], { timeout: 10 }, { awaitsAbortedHandler: true }, () => sleep(50))
  const flushed = watch(dispatcher.flush('end'))
  await tick(50)
  expect(flushed).toMatchObject({ state: 'resolved', at: 50 })
})

test('a falsy throw becomes an error, and a flag is off by default', () => {
  expect([toError(boom), toError(0).message, flag('x', undefined)]).toEqual([
    boom,
    'A callback threw 0',
    false,
  ])
})

test('a withdrawn item gives its bytes back, and leaves the rest to wait', async () => {
  const { log, dispatcher, tickets } = dispatching(['aa', 'bb'], { bytes: 5, every: 10 }, {})
  dispatcher.withdraw(tickets[0])
  dispatcher.add('cc')
  await tick(10)
  expect([log.items, log.times, log.contexts[0].bytes]).toEqual([[['bb', 'cc']], [10], 4])
})

test('a batch that is emptied holds no timer', async () => {
  const { log, dispatcher, tickets } = dispatching(['a'], { every: 10 }, {})
  dispatcher.withdraw(tickets[0])
  await tick()
  expect([vi.getTimerCount(), log.items]).toEqual([0, []])
})

test('sendEarly sends an open batch, and leaves the reason of a closed one', async () => {
  const { log, dispatcher, tickets } = dispatching(range(1, 5), { size: 2 }, {}, () => sleep(10))
  for (const ticket of tickets) dispatcher.sendEarly(ticket)
  await tick(30)
  expect(log.contexts.map(({ reason }) => reason)).toEqual(['size', 'size', 'maxPending'])
})

/** A word stands for its letters. */
const bundles = { count: word => word.length, open: word => [...word] }

test('`fail` counts the items within bundles, and fails only those that it names', async () => {
  const onFailure = vi.fn()
  const dispatcher = new Dispatcher((_words, { fail }) => fail(3, boom), { onFailure }, { bundles })
  for (const word of ['ab', 'cde']) dispatcher.add(word)
  await dispatcher.flush('flush')
  expect(onFailure.mock.calls.flat(2)).toMatchObject([{ item: 'd', error: boom }])
  expect(dispatcher.stats()).toMatchObject({ received: 5, delivered: 4, failed: 1, pending: 0 })
})

test('a lowered size cuts through the bundles that wait', async () => {
  const sent = []
  const dispatcher = new Dispatcher(words => void sent.push(words.join('')), { size: 5 }, { bundles })
  dispatcher.pause()
  for (const word of ['abc', 'de', 'fgh']) dispatcher.add(word)
  dispatcher.adjust({ size: 2 })
  dispatcher.resume()
  await dispatcher.flush('flush')
  expect(sent).toEqual(['ab', 'cd', 'e', 'fg', 'h'])
  expect(dispatcher.stats()).toMatchObject({ received: 8, delivered: 8, pending: 0 })
})

test('a bundle fits while it passes no limit of the open batch', () => {
  const bundles = { count: text => text.length, open: text => [...text] }
  const limits = { size: 4, bytes: 5, splitBefore: text => text === '!' }
  const { dispatcher } = dispatching([], limits, { bundles })
  expect([dispatcher.vacancy, dispatcher.fits('abcd')]).toEqual([{ count: 4, bytes: 5 }, true])
  dispatcher.add('ab')
  expect(dispatcher.vacancy).toEqual({ count: 2, bytes: 3 })
  expect(['cd', 'cde', 'éé', '!'].map(text => dispatcher.fits(text))).toEqual([true, false, false, false])
})

test('a batch is due at the due size, and fills on while the slot is busy', async () => {
  const { log } = dispatching(range(1, 9), { size: 5 }, { dueSize: 2 }, () => sleep(10))
  await tick(30)
  expect(log.items).toEqual([[1, 2], range(3, 7), [8, 9]])
})

test('a batch that waits for its key still gets a slot when the concurrency falls below those that wait for it', async () => {
  const settled = Array.from({ length: 20 }, () => {
    let resolve = null
    return { promise: new Promise(done => (resolve = done)), resolve }
  })
  const dispatcher = new Dispatcher(
    ([n]) => sleep(n ? 0 : 100),
    { size: 1, concurrency: 8, maxPending: Infinity, key: n => (n < 2 ? 'first' : n) },
    { afterBatch: async ({ index }) => settled[index].resolve(await settled[index - 1]?.promise) },
  )
  for (const n of range(0, 19)) dispatcher.add(n)
  await tick(50)
  dispatcher.adjust({ concurrency: 4 })
  const flushed = watch(dispatcher.flush('end'))
  await tick(1000)
  expect(flushed.state).toBe('resolved')
})
