import { getEventListeners } from 'node:events'
import { Accumulator, type BatchContext, BatchError, Batcher, type Failure } from '@batch/core'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { boom, forever, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

const seed = 1
const between = (min: number, max: number) => fc.integer({ min, max })
const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 })

const without = (ids: number[], others: Set<number>) => ids.filter(id => !others.has(id))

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
type Drawn<A> = A extends fc.Arbitrary<infer T> ? T : never
type Item = Drawn<typeof items> & { id: number }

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
const controls = (size: fc.Arbitrary<Setting>, concurrency: fc.Arbitrary<Setting>) =>
  fc.oneof(
    fc.constantFrom('pause' as const, 'resume' as const, 'resume' as const),
    fc.record({
      adjust: fc.record({ size: maybe(size), concurrency: maybe(concurrency), limit: maybe(between(1, 4)) }),
    }),
  )
type Setting = number | 'auto'

/** So many items at once, of which only the first can have faults. The tuner needs a backlog before it moves. */
const bursts = fc.record({ first: items, count: between(1, 600) })

/** The sink is down for so long, and its errors say that or leave it unclear. */
const outages = fc.record({ downFor: between(1, 120), isClear: fc.boolean() })
const down = Object.assign(new Error('down'), { outage: true })
const unclear = new Error('unclear')
const refused = Object.assign(new Error('refused'), { retryable: false })

type Step =
  | Drawn<typeof outages>
  | Drawn<typeof steps>[number]
  | Drawn<typeof bursts>
  | Drawn<ReturnType<typeof controls>>

/** The steps, with others between them in most runs. */
const mixed = (script: fc.Arbitrary<Step[]>, others: fc.Arbitrary<Step>, maxLength: number) =>
  fc
    .tuple(script, fc.array(fc.tuple(between(0, 60), others), { maxLength, size: 'max' }))
    .map(([script, inserted]) => inserted.reduce((all, [at, step]) => all.toSpliced(at, 0, step), script))

/** A sink that refuses a batch above `largest` items, and one that would be more than `atOnce`. */
const sinks = fc.record({
  largest: maybe(fc.oneof(between(1, 6), between(1, 300))),
  atOnce: maybe(between(1, 4)),
  retryAfter: maybe(between(1, 30)),
  perItem: fc.constantFrom(0, 0.02, 0.2),
})

interface Scenario {
  limit: Omit<Drawn<typeof limits>, 'size'> & { size: Setting; maxSize?: number }
  policy: Omit<Drawn<typeof delivery>, 'concurrency'> & {
    concurrency: Setting
    maxConcurrency?: number
    timeout?: number
    waitOut?: number
  }
  sink?: Drawn<typeof sinks>
  script: Step[]
  closeWithin: number | undefined
}

const closeWithin = maybe(between(0, 150))
const ENDINGS = [undefined, boom, 'aborted', 'too late']

test('a Batcher agrees with a ledger of its items under adds, clock steps, failures, flushes, aborts, pauses, adjustments and deadlines', async () => {
  const script = mixed(steps, controls(between(1, 6), between(1, 3)), 12)
  const seen = await play(fc.record({ limit: limits, policy: delivery, script, closeWithin }), 600)
  expect(seen).toEqual(new Set(ENDINGS))
})

// A browser takes 4 ms for each step of a fake clock, which would make this last many minutes.
const inNode = test.runIf(globalThis.process?.nextTick)

inNode('it agrees under waitOut, through outages, bad items and both at once', async () => {
  const scenarios = fc.record({
    limit: fc.tuple(limits, between(1, 20)).map(([limit, size]) => ({ ...limit, size })),
    policy: fc
      .tuple(delivery, fc.constantFrom(0, 40, 400))
      .map(([policy, waitOut]) => ({ ...policy, waitOut })),
    script: mixed(mixed(steps, outages, 3), controls(between(1, 20), between(1, 3)), 4),
    closeWithin: fc.oneof(closeWithin, fc.constant(undefined)),
  })
  const seen = await play(scenarios, 400)
  expect([...seen]).toEqual(
    expect.arrayContaining([...ENDINGS, down, unclear, refused, 'delivered after an outage']),
  )
})

inNode(
  'it agrees too while the size, the concurrency or both tune themselves to a sink that refuses and times out',
  async () => {
    const orAuto = (most: number) => fc.oneof(between(1, most), fc.constant('auto' as const))
    const scenarios = fc
      .record({
        limit: limits,
        policy: delivery,
        auto: fc.constantFrom(['size'], ['concurrency'], ['size', 'concurrency'], ['size', 'concurrency']),
        maxSize: fc.oneof(between(6, 20), between(101, 400)),
        maxConcurrency: between(3, 8),
        /** The limits of the first test are so tight that they would leave the tuner no room. */
        scale: fc.constantFrom(1, 20, 100),
        timeout: maybe(between(15, 80)),
        sink: sinks,
        script: mixed(mixed(steps, bursts, 8), controls(orAuto(6), orAuto(3)), 4),
        closeWithin: fc.oneof(closeWithin, fc.constant(undefined)),
      })
      .map(
        ({ limit, policy, auto, maxSize, maxConcurrency, scale, timeout, ...rest }): Scenario => ({
          ...rest,
          limit: {
            ...limit,
            bytes: limit.bytes && limit.bytes * scale,
            ...(auto.includes('size') && { size: 'auto', maxSize }),
          },
          policy: {
            ...policy,
            maxPending: policy.maxPending && policy.maxPending * scale,
            ...(auto.includes('concurrency') && { concurrency: 'auto', maxConcurrency }),
            timeout,
          },
        }),
      )
    const seen = await play(scenarios, 150)
    const events = [
      'size rose',
      'size fell',
      'concurrency rose',
      'concurrency fell',
      'too large',
      'overloaded',
    ]
    expect([...seen]).toEqual(expect.arrayContaining([...ENDINGS, ...events, 'timed out']))
  },
)

/** Returns how the runs ended and what happened in them, so that a test can tell that it has covered its ground. */
async function play(scenarios: fc.Arbitrary<Scenario>, numRuns: number) {
  const seen = new Set<unknown>()
  await fc.assert(
    fc.asyncProperty(scenarios, scenario => compareWithLedger(scenario, seen)),
    { seed, numRuns },
  )
  return seen
}

async function compareWithLedger({ limit, policy, sink, script, closeWithin }: Scenario, seen: Set<unknown>) {
  const { retry, bisect, maxFailures, timeout = Infinity, waitOut } = policy
  const waitsOut = waitOut !== undefined
  let outage = { until: 0, isClear: true }
  /** When each item first failed. */
  const troubledAt = new Map<number, number>()
  const { largest = Infinity, atOnce = Infinity, retryAfter, perItem = 0 } = sink ?? {}
  const now = { size: limit.size, concurrency: policy.concurrency, limit: Infinity, paused: false }
  const mostSize = () => (now.size === 'auto' ? (limit.maxSize ?? 10_000) : now.size)
  const mostAtOnce = () => (now.concurrency === 'auto' ? (policy.maxConcurrency ?? 32) : now.concurrency)
  const ever = {
    size: mostSize(),
    concurrency: mostAtOnce(),
    smallest: Infinity,
    pinned: now.concurrency !== 'auto',
    flushed: false,
  }
  let shutUntil = 0
  let deadline = Infinity
  const starts: number[] = []
  const stop = new AbortController()
  const ledger = new Map<number, 'waiting' | 'flying' | 'refused' | 'delivered' | 'reported'>()
  const inState = (...states: string[]) => [...ledger].filter(([, s]) => states.includes(s)).map(([id]) => id)
  const tries = new Map<number, number>()
  const acceptedAt = new Map<number, number>()
  /** The size of the last batch in which an item was refused as too large. */
  const tooLargeAt = new Map<number, number>()
  /** How often an item was turned away as overloaded or timed out, which need not cost it a retry. */
  const excused = new Map<number, number>()
  const running = new Set<BatchContext>()
  const latest = new Map<unknown, { index: number; id: number }>()
  // The batcher would take a failed assertion in a callback for a failed batch.
  const broken: string[] = []
  const must = (holds: unknown, rule: string) => holds || broken.push(rule)

  function checkTuning() {
    const { size, concurrency } = batcher.tuning
    must(Number.isInteger(size) && size >= 1 && size <= mostSize(), 'the size is within its bounds')
    must(
      Number.isInteger(concurrency) && concurrency >= 1 && concurrency <= mostAtOnce(),
      'the concurrency is within its bounds',
    )
    for (const name of ['size', 'concurrency'] as const) {
      const change = batcher.tuning[name] - tuning[name]
      if (now[name] !== 'auto') must(batcher.tuning[name] === now[name], 'a pinned setting stays')
      else if (change) seen.add(`${name} ${change > 0 ? 'rose' : 'fell'}`)
    }
    tuning = { size, concurrency }
    ever.smallest = Math.min(ever.smallest, size)
  }

  function checkDeadline() {
    const isHeld = now.paused || now.limit < Infinity || Date.now() < shutUntil || stop.signal.aborted
    if (isHeld || running.size || inState('refused').length || batcher.stats.failed > maxFailures) return
    const isLate = (id: number) => Date.now() - (acceptedAt.get(id) ?? 0) > limit.every
    must(!inState('waiting').some(isLate), 'no item waits past `every` for a free sink')
  }

  async function handler(batch: Item[], context: BatchContext) {
    const { index, key, attempt } = context
    const ids = batch.map(item => item.id)
    const bytes = batch.reduce((sum, item) => sum + item.bytes, 0)
    checkTuning()
    must(Date.now() >= shutUntil, 'nothing starts before `retryAfter` is over')
    must(!stop.signal.aborted, 'nothing starts after an abort')
    must(!now.paused, 'nothing starts in a pause')
    must(Date.now() <= deadline, 'nothing starts past the deadline')
    if (now.limit < Infinity) starts.push(Date.now())
    must(starts.filter(at => at > Date.now() - PER).length <= now.limit, 'the rate holds')
    must(ids.length && ids.length <= mostSize() && bytes <= (limit.bytes ?? Infinity), 'hard limits')
    must(context.bytes === (limit.bytes ? bytes : 0), 'bytes are told truly')
    must(
      waitsOut || ids.every(id => attempt <= retry.retries + 1 + (excused.get(id) ?? 0)),
      'retries are limited',
    )
    must(running.size < tuning.concurrency, 'concurrency is limited')
    if (limit.key) must(![...running].some(other => other.key === key), 'one batch of a key at a time')
    const last = latest.get(key)
    if (last && (limit.key || ever.concurrency === 1)) must(index >= last.index, 'batches keep their order')
    if (index > (last?.index ?? -1)) {
      must(
        ids.every((id, i) => id > (ids[i - 1] ?? last?.id ?? -1)),
        'items keep their order',
      )
      const isDue = context.reason === 'every' || context.reason === 'idle'
      if (isDue && ids.length < ever.smallest && !limit.key && !limit.bytes && !ever.flushed)
        must(
          inState('waiting').every(id => id <= Math.max(...ids)),
          'a due batch fills on until it starts',
        )
      latest.set(key, { index, id: Math.max(...ids) })
    }
    for (const item of batch) {
      must(limit.key?.(item) === key, 'one key to a batch')
      must(['waiting', 'refused'].includes(ledger.get(item.id) ?? 'waiting'), 'only failed items go again')
      must(ids.length < (tooLargeAt.get(item.id) ?? Infinity), 'what was too large is cut')
      ledger.set(item.id, 'flying')
      if (ids.length <= largest) tries.set(item.id, (tries.get(item.id) ?? 0) + 1)
    }

    const refusal = ids.length > largest ? 'too large' : running.size >= atOnce ? 'overloaded' : undefined
    const isDown = Date.now() < outage.until
    const takes = refusal ? 1 : (batch[0]?.takes ?? 0) + Math.floor(perItem * ids.length)
    const refuse = (why: string) => {
      seen.add(why)
      for (const id of ids) {
        ledger.set(id, 'refused')
        if (why !== 'too large') excused.set(id, (excused.get(id) ?? 0) + 1)
      }
    }
    running.add(context)
    if (takes >= timeout) {
      const due = Date.now() + timeout
      context.signal.addEventListener('abort', () => {
        running.delete(context)
        if (Date.now() === due) refuse('timed out')
      })
      return forever()
    }
    await sleep(takes)
    running.delete(context)
    if (context.signal.aborted) return
    if (isDown) {
      refuse('outage')
      for (const id of ids) troubledAt.set(id, troubledAt.get(id) ?? Date.now())
      throw outage.isClear ? down : unclear
    }
    if (refusal) refuse(refusal)
    if (refusal === 'too large') {
      for (const id of ids) tooLargeAt.set(id, ids.length)
      throw Object.assign(new Error(refusal), { tooLarge: true })
    }
    if (refusal) {
      shutUntil = Date.now() + (retryAfter ?? 0)
      throw Object.assign(new Error(refusal), { overloaded: true, retryAfter })
    }
    const bad = batch.filter(item => item.faults >= (tries.get(item.id) ?? 0))
    const throws = bad.some(item => item.throws)
    for (const item of batch) ledger.set(item.id, throws || bad.includes(item) ? 'refused' : 'delivered')
    // Only the scenarios with a `sink` are tuned, and there any failure may be the tuner's doing.
    if (throws && sink && retry.retries) refuse('threw')
    if (throws) throw waitsOut && bad.some(item => item.faults === 99 && item.key) ? refused : boom
    if (!bad.length && ids.some(id => troubledAt.has(id))) seen.add('delivered after an outage')
    for (const item of bad) context.fail(batch.indexOf(item), boom)
  }

  function onFailure(failures: Failure<Item>[]) {
    for (const { item, error } of failures) {
      const { tooLarge, overloaded } = Object(error)
      must(!tooLarge, 'no item fails for the size of its batch')
      must(!overloaded || ever.pinned, 'no item fails for a concurrency that the tuner chose')
      must(ledger.get(item.id) === 'refused', 'only failed items are reported, and once')
      must(error === refused || (tries.get(item.id) ?? 0) > retry.retries, 'an item has all its retries')
      must(error !== down, 'an outage never reaches onFailure')
      must(error !== unclear || bisect, 'without bisect, an unclear failure is an outage')
      must(!bisect || item.faults || (error !== boom && error !== refused), 'bisect clears the good items')
      ledger.set(item.id, 'reported')
    }
  }

  const acknowledged: number[] = []
  function onDelivered(items: Item[]) {
    for (const { id } of items) acknowledged.push(id)
    // Listing thousands of items for each batch would make the test slow.
    if (offered.length > 100) return
    const pending = new Set(batcher.pendingItems().map(item => item.id))
    must(!items.some(({ id }) => pending.has(id)), 'a delivered item is not pending')
  }

  function checkBacklog() {
    const { stats, status } = batcher
    const pending = new Set(batcher.pendingItems().map(item => item.id))
    must(pending.size === stats.pending + status.waiting, 'the pending items are listed, each once')
    must(pending.size || !status.oldest, 'with no item, none is old')
    must(stop.signal.aborted || status.running <= running.size, 'only attempts count as running')
  }

  const batcher = new Batcher(handler, { ...limit, ...policy, onDelivered, onFailure, signal: stop.signal })
  let tuning = { ...batcher.tuning }
  const calls: ReturnType<typeof watch>[] = []
  const offered: number[] = []
  const covering = (promise: Promise<void>) => {
    const earlier = [...offered]
    const done = (id: number) => ['delivered', 'reported'].includes(ledger.get(id) ?? '')
    calls.push(watch(promise.then(() => must(earlier.every(done), 'done means done'))))
  }

  function offer(drawn: Drawn<typeof items>) {
    const id = offered.length
    offered.push(id)
    const accept = () => {
      acceptedAt.set(id, Date.now())
      if (!ledger.has(id)) ledger.set(id, 'waiting')
    }
    calls.push(watch(batcher.add({ ...drawn, id }).then(accept)))
  }

  for (const step of script) {
    if (step === 'abort') stop.abort('aborted')
    else if (step === 'flush') {
      ever.flushed = true
      covering(batcher.flush())
    } else if (typeof step === 'number') {
      await tick(step)
      checkDeadline()
    } else if (step === 'pause' || step === 'resume') {
      now.paused = step === 'pause'
      batcher[step]()
    } else if ('adjust' in step) {
      const { size = now.size, concurrency = now.concurrency, limit: most } = step.adjust
      Object.assign(now, { size, concurrency, limit: most ?? now.limit })
      ever.size = Math.max(ever.size, mostSize())
      ever.concurrency = Math.max(ever.concurrency, mostAtOnce())
      ever.pinned ||= concurrency !== 'auto'
      batcher.adjust({ ...step.adjust, rate: most && { limit: most, per: PER } })
      tuning = { ...batcher.tuning }
    } else if ('downFor' in step) outage = { until: Date.now() + step.downFor, isClear: step.isClear }
    else if ('first' in step) {
      offer(step.first)
      for (let more = 1; more < step.count; more++) offer({ ...step.first, faults: 0 })
    } else offer(step)
    checkTuning()
    checkBacklog()
    const room = policy.maxPending ?? 100 + (2 * ever.concurrency + limit.maxKeys + 1) * ever.size
    must(batcher.stats.pending <= room, 'memory is bounded')
  }
  if (closeWithin === undefined) {
    now.paused = false
    batcher.resume()
  } else deadline = Date.now() + closeWithin
  ever.flushed = true
  covering(batcher.close({ timeout: closeWithin }))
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

  expect([...new Set(broken)]).toEqual([])
  expect(calls.at(-1)?.at).toBeLessThanOrEqual(deadline)
  expect(calls.filter(call => call.state === 'pending')).toEqual([])
  const error = calls.at(-1)?.error as BatchError<Item> | undefined
  const failed = error?.failed.map(item => item.id) ?? []
  const unsent = error?.unsent.map(item => item.id) ?? []
  expect([...failed, ...unsent].sort()).toEqual(inState('waiting', 'flying', 'refused').sort())
  expect(acknowledged.toSorted()).toEqual(inState('delivered').sort())
  expect([...acknowledged, ...inState('reported'), ...failed, ...unsent].sort()).toEqual(
    [...ledger.keys()].sort(),
  )
  expect(without(inState('flying'), new Set(failed))).toEqual([])
  expect(without(inState('waiting'), new Set(unsent))).toEqual([])
  expect(inState('reported').length).toBeLessThanOrEqual(maxFailures)
  expect(batcher.stats).toMatchObject({
    received: ledger.size,
    delivered: inState('delivered').length,
    failed: inState('reported').length + failed.length,
    pending: unsent.length,
  })
  if (error) expect(error).toBeInstanceOf(BatchError)
  const ending = error?.cause instanceof DOMException ? 'too late' : error?.cause
  const hasGivenUp = waitsOut && !!error && batcher.stats.failed <= maxFailures
  if (ending === down && hasGivenUp)
    expect(calls.at(-1).at - Math.min(...troubledAt.values())).toBeGreaterThanOrEqual(waitOut)
  if (!stop.signal.aborted && ending !== 'too late' && !hasGivenUp)
    expect(!!error).toBe(batcher.stats.failed > maxFailures)
  seen.add(ending)
}
