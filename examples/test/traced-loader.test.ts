import { setTimeout } from 'node:timers/promises'
import { metrics, SpanStatusCode, trace } from '@opentelemetry/api'
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics'
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node'
import { beforeEach, expect, test, vi } from 'vitest'
import { tracedLoader } from '../traced-loader.js'

class OnDemandReader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

const exporter = new InMemorySpanExporter()
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
const reader = new OnDemandReader()
metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }))
const tracer = trace.getTracer('test')
beforeEach(() => exporter.reset())

const inSpan = (name, work) => tracer.startActiveSpan(name, span => work().finally(() => span.end()))
const spans = name => exporter.getFinishedSpans().filter(span => span.name === name)
const idsOf = (...names) => names.map(name => spans(name)[0].spanContext().spanId)
const linksOf = span => span.links.map(link => link.context.spanId)

async function gauges(loader) {
  const { resourceMetrics } = await reader.collect()
  return Object.fromEntries(
    resourceMetrics.scopeMetrics[0].metrics.map(({ descriptor, dataPoints }) => [
      descriptor.name,
      dataPoints.find(({ attributes }) => attributes.loader === loader).value,
    ]),
  )
}

test('each attempt has a span, linked to its callers', async () => {
  const load = vi.fn(async ids => ids.map(id => id * 10)).mockRejectedValueOnce(new Error('busy'))
  const user = tracedLoader('users', load, { retry: { retries: 1, delay: 1 } })
  const results = await Promise.all([inSpan('a', () => user(1)), inSpan('b', () => user(2)), user(3)])

  expect(results).toEqual([10, 20, 30])
  const attempts = spans('load users')
  expect(attempts.map(linksOf)).toEqual([idsOf('a', 'b'), idsOf('a', 'b')])
  const id = attempts[0].attributes['batch.id']
  expect(attempts.map(({ attributes, status }) => [attributes, status.code])).toEqual([
    [{ 'batch.id': id, 'batch.attempt': 1, 'batch.size': 3 }, SpanStatusCode.ERROR],
    [{ 'batch.id': id, 'batch.attempt': 2, 'batch.size': 3 }, SpanStatusCode.UNSET],
  ])
})

test('a loader that is made during the first request puts no span in the trace of that request', async () => {
  let user = null
  for (const request of ['first', 'second']) {
    await inSpan(request, () => {
      user ??= tracedLoader('lazy', ids => inSpan('query', async () => ids))
      return user(1)
    })
  }

  const attempts = spans('load lazy')
  expect(attempts.map(span => span.parentSpanContext)).toEqual([undefined, undefined])
  expect(attempts.map(linksOf)).toEqual([idsOf('first'), idsOf('second')])
  expect(spans('query').map(span => span.parentSpanContext)).toEqual(attempts.map(span => span.spanContext()))
})

test('the gauges show the backlog behind a stalled sink, and then that it has gone', async () => {
  let recover = () => {}
  const stalled = new Promise(resolve => (recover = resolve))
  const user = tracedLoader('stalled', ids => stalled.then(() => ids), {
    size: 5,
    concurrency: 2,
    maxPending: 10,
  })
  const requests = Array.from({ length: 50 }, (_, id) => user(id))
  await setTimeout(5)

  const during = await gauges('stalled')
  expect(during).toMatchObject({ 'batch.running': 2, 'batch.waiting': 40 })
  expect(during['batch.oldest']).toBeGreaterThan(0)

  recover()
  await Promise.all(requests)
  await vi.waitFor(async () =>
    expect(await gauges('stalled')).toEqual({ 'batch.running': 0, 'batch.waiting': 0, 'batch.oldest': 0 }),
  )
})
