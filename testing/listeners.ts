// Stands in for `node:events` in a browser, which cannot list a target's listeners.
const known = new WeakMap<EventTarget, Map<string, Set<unknown>>>()

function listenersOf(target: EventTarget, type: string): Set<unknown> {
  const byType = known.get(target) ?? new Map()
  known.set(target, byType.set(type, byType.get(type) ?? new Set()))
  return byType.get(type)
}

for (const [method, change] of [
  ['addEventListener', 'add'],
  ['removeEventListener', 'delete'],
] as const) {
  const original = AbortSignal.prototype[method]
  AbortSignal.prototype[method] = function (
    this: AbortSignal,
    ...args: Parameters<EventTarget['addEventListener']>
  ) {
    listenersOf(this, args[0])[change](args[1])
    Reflect.apply(original, this, args)
  }
}

export const getEventListeners = (target: EventTarget, type: string): unknown[] => [
  ...listenersOf(target, type),
]
