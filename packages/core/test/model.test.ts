import { getEventListeners } from 'node:events'
import { Accumulator, type BatchContext, BatchError, Batcher, type Failure } from '@batch/core'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { boom, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

const seed = 1
const between = (min: number, max: number) => fc.integer({ min, max })
const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 })

const limits = fc.record({
  size: between(1, 6),
  bytes: maybe(between(5, 15)),
  every: fc.oneof(between(1, 40), fc.constant(Infinity)),
  idle: maybe(between(1, 30)),
  maxKeys: between(1, 3),
  key: maybe(fc.constant((item: Item) => item.key)),
  sizeOf: fc.constant((item: Item) => item.bytes),
})

/** An item makes its first `faults` attempts fail: it alone, or if it `throws`, its whole batch. */
const items = fc.record({
  key: between(0, 3),
  bytes: between(0, 5),
  takes: between(0, 25),
  faults: fc.constantFrom(0, 0, 0, 0, 0, 0, 1, 1, 2, 99),
  throws: fc.boolean(),
})
type Item = (typeof items extends fc.Arbitrary<infer T> ? T : never) & { id: number }

const steps = fc.array(
  fc.oneof(
    { weight: 50, arbitrary: items },
    { weight: 22, arbitrary: between(0, 30) },
    { weight: 5, arbitrary: fc.constant('flush' as const) },
    { weight: 1, arbitrary: fc.constant('abort' as const) },
  ),
  { maxLength: 60, size: 'max' },
)

test('an Accumulator closes the same batches, at the same times, as a plain model', async () => {
  const property = fc.asyncProperty(limits, steps, async (options, script) => {
    const { size, bytes = Infinity, every, idle = Infinity, maxKeys, key } = options
    const got = new Map<number | undefined, unknown>()
    const expected = new Map<number | undefined, unknown>()
    const acc = new Accumulator<Item>((batch, { reason }) => {
      got.set(batch[0]?.id, [batch.map(item => item.id), reason, Date.now()])
    }, options)

    type Open = { key: unknown; ids: number[]; bytes: number; first: number; last: number }
    let open: Open[] = []
    const close = (batch: Open, reason: string, at = Date.now()) => {
      open = open.filter(other => other !== batch)
      expected.set(batch.ids[0], [batch.ids, reason, at])
    }

    for (const [id, step] of [...script, 'flush' as const].entries()) {
      if (typeof step === 'string') {
        acc.flush()
        for (const batch of open) close(batch, 'flush')
      } else if (typeof step === 'number') {
        vi.advanceTimersByTime(step)
        for (const batch of open) {
          const due = Math.min(batch.first + every, batch.last + idle)
          if (due <= Date.now()) close(batch, due === batch.first + every ? 'every' : 'idle', due)
        }
      } else {
        const item = { ...step, id }
        acc.add(item)
        const own = () => open.find(batch => batch.key === key?.(item))
        const before = own()
        if (before && before.bytes + item.bytes > bytes) close(before, 'bytes')
        const batch = own() ?? { key: key?.(item), ids: [], bytes: 0, first: Date.now(), last: 0 }
        if (!own()) open.push(batch)
        batch.ids.push(id)
        batch.bytes += item.bytes
        batch.last = Date.now()
        if (batch.ids.length === size) close(batch, 'size')
        else if (batch.bytes === bytes) close(batch, 'bytes')
        if (open.length > maxKeys) close(open[0] as Open, 'maxKeys')
      }
      expect(got.size).toBe(expected.size)
      await Promise.resolve()
      expect(vi.getTimerCount()).toBe(Math.min(every, idle) < Infinity && open.length ? 1 : 0)
    }
    expect(got).toEqual(expected)
  })
  await fc.assert(property, { seed, numRuns: 300 })
})

const delivery = fc.record({
  concurrency: between(1, 3),
  maxPending: maybe(between(1, 12)),
  retry: fc.record({ retries: between(0, 2), delay: between(0, 10) }),
  bisect: fc.boolean(),
  maxFailures: fc.constantFrom(0, 2, Infinity, Infinity),
})

/** A rate here is so many attempts in any `PER` milliseconds. */
const PER = 20
const controls = fc.oneof(
  fc.constantFrom('pause' as const, 'resume' as const, 'resume' as const),
  fc.record({
    adjust: fc.record({
      size: maybe(between(1, 6)),
      concurrency: maybe(between(1, 3)),
      limit: maybe(between(1, 4)),
    }),
  }),
)

/** The steps, with controls between them in most runs. */
const steered = fc
  .tuple(steps, fc.array(fc.tuple(between(0, 60), controls), { maxLength: 12, size: 'max' }))
  .map(([script, inserted]) => inserted.reduce((all, [at, step]) => all.toSpliced(at, 0, step), script))

test('a Batcher agrees with a ledger of its items under adds, clock steps, failures, flushes, aborts, pauses, adjustments and deadlines', async () => {
  const endings = new Set<unknown>()
  const property = fc.asyncProperty(
    limits,
    delivery,
    steered,
    maybe(between(0, 150)),
    async (limit, policy, script, timeout) => {
      const { maxPending = Infinity, retry, bisect, maxFailures } = policy
      const now = { size: limit.size, concurrency: policy.concurrency, limit: Infinity, paused: false }
      let mostConcurrency = now.concurrency
      let deadline = Infinity
      const starts: number[] = []
      const stop = new AbortController()
      const ledger = new Map<number, 'waiting' | 'flying' | 'refused' | 'delivered' | 'reported'>()
      const inState = (...states: string[]) =>
        [...ledger].filter(([, s]) => states.includes(s)).map(([id]) => id)
      const tries = new Map<number, number>()
      const running = new Set<BatchContext>()
      const latest = new Map<unknown, { index: number; id: number }>()
      // The batcher would take a failed assertion in a callback for a failed batch.
      const broken: string[] = []
      const must = (holds: unknown, rule: string) => holds || broken.push(rule)

      async function handler(batch: Item[], context: BatchContext) {
        const { index, key, attempt } = context
        const ids = batch.map(item => item.id)
        const bytes = batch.reduce((sum, item) => sum + item.bytes, 0)
        must(!stop.signal.aborted, 'nothing starts after an abort')
        must(!now.paused, 'nothing starts in a pause')
        must(Date.now() <= deadline, 'nothing starts past the deadline')
        if (now.limit < Infinity) starts.push(Date.now())
        must(starts.filter(at => at > Date.now() - PER).length <= now.limit, 'the rate holds')
        must(ids.length && ids.length <= now.size && bytes <= (limit.bytes ?? Infinity), 'hard limits')
        must(context.bytes === (limit.bytes ? bytes : 0), 'bytes are told truly')
        must(attempt <= retry.retries + 1, 'retries are limited')
        must(running.size < now.concurrency, 'concurrency is limited')
        if (limit.key) must(![...running].some(other => other.key === key), 'one batch of a key at a time')
        const last = latest.get(key)
        if (last && (limit.key || mostConcurrency === 1))
          must(index >= last.index, 'batches keep their order')
        if (index > (last?.index ?? -1)) {
          must(
            ids.every((id, i) => id > (ids[i - 1] ?? last?.id ?? -1)),
            'items keep their order',
          )
          latest.set(key, { index, id: Math.max(...ids) })
        }
        for (const item of batch) {
          must(limit.key?.(item) === key, 'one key to a batch')
          must(
            ['waiting', 'refused'].includes(ledger.get(item.id) ?? 'waiting'),
            'only failed items go again',
          )
          ledger.set(item.id, 'flying')
          tries.set(item.id, (tries.get(item.id) ?? 0) + 1)
        }

        running.add(context)
        await sleep(batch[0]?.takes ?? 0)
        running.delete(context)
        if (context.signal.aborted) return
        const bad = batch.filter(item => item.faults >= (tries.get(item.id) ?? 0))
        const throws = bad.some(item => item.throws)
        for (const item of batch) ledger.set(item.id, throws || bad.includes(item) ? 'refused' : 'delivered')
        if (throws) throw boom
        for (const item of bad) context.fail(batch.indexOf(item), boom)
      }

      function onFailure(failures: Failure<Item>[]) {
        for (const { item } of failures) {
          must(ledger.get(item.id) === 'refused', 'only failed items are reported, and once')
          must((tries.get(item.id) ?? 0) > retry.retries, 'an item has all its retries')
          must(!bisect || item.faults, 'bisect clears the good items')
          ledger.set(item.id, 'reported')
        }
      }

      const batcher = new Batcher(handler, { ...limit, ...policy, onFailure, signal: stop.signal })
      const calls: ReturnType<typeof watch>[] = []
      const offered: number[] = []
      const covering = (promise: Promise<void>) => {
        const earlier = [...offered]
        const done = (id: number) => ['delivered', 'reported'].includes(ledger.get(id) ?? '')
        calls.push(watch(promise.then(() => must(earlier.every(done), 'done means done'))))
      }

      for (const [id, step] of script.entries()) {
        if (step === 'abort') stop.abort('aborted')
        else if (step === 'flush') covering(batcher.flush())
        else if (typeof step === 'number') await tick(step)
        else if (step === 'pause' || step === 'resume') {
          now.paused = step === 'pause'
          batcher[step]()
        } else if ('adjust' in step) {
          const { size = now.size, concurrency = now.concurrency, limit: most } = step.adjust
          Object.assign(now, { size, concurrency, limit: most ?? now.limit })
          mostConcurrency = Math.max(mostConcurrency, concurrency)
          batcher.adjust({ ...step.adjust, rate: most && { limit: most, per: PER } })
          expect(batcher.tuning).toEqual({ size, concurrency })
        } else {
          offered.push(id)
          calls.push(
            watch(batcher.add({ ...step, id }).then(() => ledger.has(id) || ledger.set(id, 'waiting'))),
          )
        }
        must(batcher.stats.pending <= maxPending, 'maxPending holds')
      }
      if (timeout === undefined) {
        now.paused = false
        batcher.resume()
      } else deadline = Date.now() + timeout
      covering(batcher.close({ timeout }))
      await tick()
      if (stop.signal.aborted)
        must(
          calls.every(call => call.state !== 'pending'),
          'an abort settles all at once',
        )
      while (calls.some(call => call.state === 'pending') && vi.getTimerCount()) {
        await vi.advanceTimersToNextTimerAsync()
        await tick()
      }
      must(vi.getTimerCount() === running.size, 'no timer lingers')
      must(!getEventListeners(stop.signal, 'abort').length, 'no listener lingers')
      vi.clearAllTimers()

      expect(broken).toEqual([])
      expect(calls.at(-1)?.at).toBeLessThanOrEqual(deadline)
      expect(calls.filter(call => call.state === 'pending')).toEqual([])
      const error = calls.at(-1)?.error as BatchError<Item> | undefined
      const failed = error?.failed.map(item => item.id) ?? []
      const unsent = error?.unsent.map(item => item.id) ?? []
      expect([...failed, ...unsent].sort()).toEqual(inState('waiting', 'flying', 'refused').sort())
      expect(failed).toEqual(expect.arrayContaining(inState('flying')))
      expect(unsent).toEqual(expect.arrayContaining(inState('waiting')))
      expect(inState('reported').length).toBeLessThanOrEqual(maxFailures)
      expect(batcher.stats).toMatchObject({
        received: ledger.size,
        delivered: inState('delivered').length,
        failed: inState('reported').length + failed.length,
        pending: unsent.length,
      })
      if (error) expect(error).toBeInstanceOf(BatchError)
      const ending = error?.cause instanceof DOMException ? 'too late' : error?.cause
      if (!stop.signal.aborted && ending !== 'too late')
        expect(!!error).toBe(batcher.stats.failed > maxFailures)
      endings.add(ending)
    },
  )
  await fc.assert(property, { seed, numRuns: 600 })
  expect(endings).toEqual(new Set([undefined, boom, 'aborted', 'too late']))
})
