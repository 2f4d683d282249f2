import { callback, invalid, soon } from '@batch/core/internal'
import { Inbox } from './engine/inbox.js'
import { andThen, END, type Open, WAIT } from './engine/pull.js'
import { nonReentrant, Reader } from './engine/reader.js'
import { type Settings, withSettings } from './engine/settings.js'
import { type Call, calling } from './steps/call.js'

/** A branch that has this many items waiting stops the source. */
const MOST_WAITING = 64

/** Runs a source and its branches as one job. Without `choose`, every branch gets every item. */
export function runBranches<T, Branch>(
  open: Open<T>,
  { signal, budget: newBudget }: Settings,
  branches: Record<string, (branch: Branch) => unknown>,
  choose: Call<T> | undefined,
  toFlow: (open: Open<T>, settings: Settings) => Branch,
): Promise<Record<string, unknown>> {
  const names = Object.keys(Object(branches))
  if (!names.length) invalid('branches', 'an object of one or more functions', branches)
  for (const name of names) callback(`Branch '${name}'`, branches[name])

  const budget = newBudget?.()
  const settings: Settings = { signal, budget: () => budget }
  const inboxes = new Map(names.map(name => [name, new Inbox<T>(onRoom)]))
  const all = [...inboxes.values()]
  let failure: [error: unknown] | undefined
  let finishing: Promise<void> | undefined
  let leaving = 0

  const inboxOf = (name: unknown): Inbox<T>[] => [
    inboxes.get(name as string) ?? invalid('The branch chosen', `one of ${names.join(', ')}`, name),
  ]
  const addressed = calling<T, Inbox<T>[], [T, Inbox<T>[]]>(
    (item, index) => (choose ? andThen(choose(item, index), inboxOf) : all),
    (targets, item) => [item, targets],
    'route',
  )

  /** Closes the source. The branches get the items that they have been sent, and then the end or the error. */
  function finish(): Promise<void> {
    finishing ??= reader
      .finish()
      .catch(error => {
        failure ??= [error]
      })
      .then(() => {
        for (const inbox of all) inbox.end(...(failure ?? []))
      })
    return finishing
  }

  function onRoom(left: boolean): void {
    if (left) {
      // It may have failed, which shows a little later. The others must not run on to a good end meanwhile.
      leaving++
      soon(() => {
        leaving--
        advance()
      })
    }
    advance()
  }

  const advance = nonReentrant(() => {
    while (!finishing && !leaving && all.every(inbox => inbox.size < MOST_WAITING)) {
      const next = all.every(inbox => inbox.state === 'left') ? END : reader.read()
      if (next === WAIT) return
      if (next === END) return void finish()
      for (const inbox of next[1]) inbox.push(next[0])
    }
  })

  async function runBranch(name: string, inbox: Inbox<T>): Promise<[string, unknown]> {
    try {
      const result = await branches[name]?.(toFlow(inbox.open, settings))
      if (inbox.state === 'left') return [name, result]
      const fault = inbox.state === 'unread' ? 'was never read' : 'returned while it was still being read'
      throw new Error(`Branch '${name}' ${fault}: return the promise of an end, such as forEach or write`)
    } catch (error) {
      failure ??= [error]
      finish()
      return [name, undefined]
    }
  }

  const reader = new Reader(withSettings(settings, addressed(open)), advance)
  const running = Array.from(inboxes, ([name, inbox]) => runBranch(name, inbox))
  advance()
  return Promise.all(running).then(async results => {
    await finish()
    if (failure) throw failure[0]
    return Object.fromEntries(results)
  })
}
