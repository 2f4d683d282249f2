// What ezs reads otherwise. A script keeps the meaning that it has here, so `--check` can only point these out.
import type { CompileContext } from '../compile.js'
import type { Place } from '../errors.js'
import type { Entry, Section } from '../ini.js'
import { boolean, text, whole } from '../params.js'
import { BUILT_IN } from '../steps/built-in.js'
import { type Env, FUNCTIONS } from '../values/functions.js'
import { callsIn, treeOf } from '../values/parse.js'
import { bareKeysOf } from '../values/path.js'

const warning = ({ file, line }: Place, message: string): string => `${file}:${line}: warning: ${message}`

/** The steps and functions that build what a path leads through. Reading `list.0` is the same in both. */
const BUILDS = new Set(['assign', 'replace', 'keep', 'pick'])
/** An object has no length, so ezs too counts it as one. */
const GIVES_OBJECTS = new Set(['assign', 'replace', 'keep', 'time'])

const entriesOf = ({ entries }: Section, name: string): Entry[] => entries.filter(({ key }) => key === name)

/** Each step, with the one before it. */
function stepsBelow({ children }: Section): [Section, Section | undefined][] {
  return children.flatMap((step, at) => [[step, children[at - 1]], ...stepsBelow(step)])
}

function* ofPath(place: Place, path: string, user: string): Generator<string> {
  const keys = bareKeysOf(path)
  if (keys.includes('*'))
    yield warning(place, `* in ${path} is a field's name, not a wildcard; write ['*'] if that is meant`)
  const index = keys.find(key => /^(0|[1-9]\d*)$/.test(key) && path.includes(`.${key}`))
  if (index !== undefined && BUILDS.has(user))
    yield warning(
      place,
      `${path} builds an object where ezs builds a list; write [${index}] for a list, or ['${index}'] for a key`,
    )
}

function* ofPaths(step: Section, env: Env): Generator<string> {
  // The paths of `[env]` are names of variables.
  if (step.name !== 'env')
    for (const entry of entriesOf(step, 'path')) yield* ofPath(entry, text.read(entry, env), step.name)
  for (const entry of step.entries) {
    for (const { name, args } of callsIn(entry.text)) {
      const paths = args.slice(0, FUNCTIONS[name]?.paths ?? 0).flat()
      for (const path of paths) yield* ofPath(entry, path, name)
    }
  }
}

function mayBeMissing({ text }: Entry): boolean {
  const [first] = callsIn(text)
  return treeOf(text)?.type === 'CallExpression' && first?.name === 'get' && first.args.length === 1
}

function differenceOf(step: Section, before: Section | undefined, env: Env): string | undefined {
  const given = (name: string): Entry[] => entriesOf(step, name)
  switch (step.name) {
    case 'truncate':
      if (given('length').some(entry => whole(0).read(entry, env) === 0))
        return 'keeps nothing with length = 0, where ezs keeps everything'
      if (GIVES_OBJECTS.has(before?.name ?? '')) return undefined
      return 'counts items; where those are text, bytes or lists, ezs counts their lengths'
    case 'exchange':
      if (!given('value').some(mayBeMissing)) return undefined
      return 'gives null for a missing field, where ezs drops the item; use [extract] to drop it, or give get() a fallback'
    case 'extract':
      if (given('path').length < 2) return undefined
      return 'gives an item for each path, where ezs gives one list; for that, use [exchange] with [get(…), get(…)]'
    case 'remove':
      if (given('test').length < 2 || !given('reverse').some(entry => boolean.read(entry, env)))
        return undefined
      return 'with reverse keeps an item if every test holds, where ezs keeps it if any does'
    case 'time':
      return 'gives { data, time } for each item, where ezs gives one { time } for the whole run'
    default:
      return undefined
  }
}

function* ofMetadata({ entries }: Section): Generator<string> {
  for (const place of entries) {
    if (place.key === 'prepend' || place.key === 'append')
      yield warning(place, `'${place.key}' is only metadata, where ezs runs it; write it as a [step]`)
  }
}

/** A variable that nothing here sets is likely to have come from a request's query. */
function* ofQuery(steps: Section[], env: Env): Generator<string> {
  const known = steps
    .filter(({ name }) => name === 'env')
    .flatMap(step => entriesOf(step, 'path').map(entry => text.read(entry, env)))
  for (const place of steps.flatMap(({ entries }) => entries)) {
    for (const call of callsIn(place.text)) {
      const name = call.name === 'env' ? call.args[0]?.[0] : undefined
      if (name !== undefined && env[name] === undefined && !known.includes(name))
        yield warning(
          place,
          `env('${name}') is not set, and unlike ezs, serve ignores query parameters; set it in the server's environment, or send it in the items`,
        )
    }
  }
}

/** Of scripts that have compiled. Each warning comes once, though a sub-script is read for each caller. */
export function ezsWarnings(
  scripts: Section[],
  { steps, env }: CompileContext,
  areServed: boolean,
): string[] {
  const builtIn = scripts.flatMap(stepsBelow).filter(([{ name }]) => steps[name] === BUILT_IN[name])
  const warnings = scripts.flatMap(script => [...ofMetadata(script)])
  for (const [step, before] of builtIn) {
    const difference = differenceOf(step, before, env)
    if (difference) warnings.push(warning(step, `[${step.name}] ${difference}`))
    warnings.push(...ofPaths(step, env))
  }
  const sections = builtIn.map(([step]) => step)
  if (areServed) warnings.push(...ofQuery(sections, env))
  return [...new Set(warnings)]
}
