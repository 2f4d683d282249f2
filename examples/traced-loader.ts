import type { BatchContext } from '@batch/core'
import { batchRequests, type RequestOptions } from '@batch/request'
import { context, metrics, ROOT_CONTEXT, type SpanContext, SpanStatusCode, trace } from '@opentelemetry/api'

interface Call<Key> {
  key: Key
  caller: SpanContext | undefined
}

/** A loader for a whole process, with a span for each attempt and gauges of its backlog. */
export function tracedLoader<Key, Value>(
  name: string,
  load: (keys: Key[]) => Promise<Value[]>,
  options: Pick<RequestOptions<unknown>, 'size' | 'every' | 'concurrency' | 'maxPending' | 'retry'> = {},
): (key: Key) => Promise<Value> {
  const tracer = trace.getTracer('loaders')

  function attempt(calls: Call<Key>[], { id, attempt }: BatchContext): Promise<Value[]> {
    // A batch serves many traces and a span has one parent, so the callers are links.
    const links = calls.flatMap(({ caller }) => (caller ? [{ context: caller }] : []))
    const attributes = { 'batch.id': id, 'batch.attempt': attempt, 'batch.size': calls.length }
    return tracer.startActiveSpan(`load ${name}`, { links, attributes }, async span => {
      try {
        return await load(calls.map(({ key }) => key))
      } catch (error) {
        span.setStatus({ code: SpanStatusCode.ERROR, message: String(error) })
        throw error
      } finally {
        span.end()
      }
    })
  }

  // A handler runs in the context where its loader was made. If that were a request's, every later batch would join
  // that request's trace and carry its baggage.
  const loader = context.with(ROOT_CONTEXT, () => batchRequests(attempt, options))

  const meter = metrics.getMeter('loaders')
  for (const [field, unit] of [
    ['running', '{attempt}'],
    ['waiting', '{request}'],
    ['oldest', 'ms'],
  ] as const) {
    meter
      .createObservableGauge(`batch.${field}`, { unit })
      .addCallback(gauge => gauge.observe(loader.status[field], { loader: name }))
  }

  return key => loader.request({ key, caller: trace.getActiveSpan()?.spanContext() })
}
