// What the other packages rely on when they adapt the dispatcher.
import { rateLimiter } from '@batch/core'
import { Dispatcher, flag, toError } from '@batch/core/internal'
import { expect, test, vi } from 'vitest'
import { boom, expectStop, raise, range, sink, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

function dispatching(items, options, hooks, act) {
  const { log, handler } = sink(act)
  const dispatcher = new Dispatcher(handler, options, hooks)
  return { log, dispatcher, batches: items.map(item => dispatcher.add(item)) }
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
])('when the last of %j is taken out at the gate, the batch ends at %i', async (items, at, sent) => {
  const rate = rateLimiter('1/100ms')
  dispatching(['spends the rate'], { size: 1, rate }, {})
  const { log, dispatcher, batches } = dispatching(items, { rate }, {})
  const flushed = watch(dispatcher.flush('flush'))
  await tick()
  dispatcher.withdraw(batches[0], items.at(-1))
  await tick(100)
  expect([flushed.at, log.items, dispatcher.stats().received, dispatcher.stats().batches]).toEqual([
    at,
    sent,
    sent.length,
    sent.length,
  ])
})

test('onResult hears only of handlers that returned, and onSettled is awaited', async () => {
  const onResult = vi.fn()
  const act = ([n]) => (n > 1 ? raise() : 'fine')
  const { dispatcher } = dispatching(
    [1, 2],
    { size: 1, onFailure() {} },
    { onResult, onSettled: () => sleep(10) },
    act,
  )
  const flushed = watch(dispatcher.flush('end'))
  await tick(20)
  expect([flushed.at, onResult.mock.calls]).toEqual([20, [[[1], 'fine', new Map()]]])
})

test('what onSettled throws stops the work, and onStop takes the place of the console', async () => {
  const onStop = vi.fn()
  dispatching([1, 2], { size: 1 }, { onSettled: () => raise(), onStop })
  await tick(10)
  expectStop(onStop.mock.calls[0][0], boom, [], [2])
  expect(console.error).not.toHaveBeenCalled()
})

test('a awaitsAbortedHandler attempt waits for its handler past the timeout', async () => {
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
  const { log, dispatcher, batches } = dispatching(['aa', 'bb'], { bytes: 5, every: 10 }, {})
  dispatcher.withdraw(batches[0], 'aa')
  dispatcher.add('cc')
  await tick(10)
  expect([log.items, log.times, log.contexts[0].bytes]).toEqual([[['bb', 'cc']], [10], 4])
})

test('a batch that is emptied holds no timer', async () => {
  const { log, dispatcher, batches } = dispatching(['a'], { every: 10 }, {})
  dispatcher.withdraw(batches[0], 'a')
  await tick()
  expect([vi.getTimerCount(), log.items]).toEqual([0, []])
})

test('hurry sends an open batch, and leaves the reason of a closed one', async () => {
  const { log, dispatcher, batches } = dispatching(range(1, 5), { size: 2 }, {}, () => sleep(10))
  for (const batch of batches) dispatcher.sendEarly(batch)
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
    { onSettled: async ({ index }) => settled[index].resolve(await settled[index - 1]?.promise) },
  )
  for (const n of range(0, 19)) dispatcher.add(n)
  await tick(50)
  dispatcher.adjust({ concurrency: 4 })
  const flushed = watch(dispatcher.flush('end'))
  await tick(1000)
  expect(flushed.state).toBe('resolved')
})
