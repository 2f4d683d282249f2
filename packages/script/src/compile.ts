import { readFileSync, realpathSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, sep } from 'node:path'
import { getSystemErrorMap } from 'node:util'
import { messageOf } from '@batch/core/internal'
import { flow, type StepFailure } from '@batch/flow'
import { ChunkDecoder } from '@batch/text/internal'
import { distance } from 'fastest-levenshtein'
import { at, lookUp, ScriptError } from './errors.js'
import { type Entry, parseIni, type Section } from './ini.js'
import { bindAll, type Given, oneOf, optional, whole } from './params.js'
import { type ErrorMode, report, type Stage } from './run.js'
import type { Step, StepSite } from './steps/step.js'
import type { Env } from './values/functions.js'
import { parseMetadata } from './values/parse.js'

export interface CompileContext {
  steps: Record<string, Step>
  /** By step. */
  defaults: ReadonlyMap<string, Given[]>
  env: Env
  /** What `file` parameters start from. */
  dir: string
  /** A real path. No script outside it is read. */
  root?: string
  /** The real paths of the scripts that have led here. */
  callers: readonly string[]
  /** Is shown each script as it is read, sub-scripts too. */
  onRead?(script: Section): void
}

export interface Compiled {
  stage: Stage
  env: Env
  meta: Record<string, string>
  maxFailures: number
  first: Section | undefined
}

export function isInside(root: string, path: string): boolean {
  const way = relative(root, path)
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}

export function compileFile(file: string, context: CompileContext): Compiled {
  const { root, callers } = context
  let path = file
  try {
    path = realpathSync(file)
  } catch {
    // Reading it will say why.
  }
  if (root && !isInside(root, path)) throw new Error(`${file} is not a script inside the folder`)
  if (callers.includes(path)) throw new Error(`${file} would run itself`)
  const name = root ? relative(root, path) : file
  return compileText(readText(path, name), name, {
    ...context,
    dir: dirname(file),
    callers: [...callers, path],
  })
}

export function compileText(text: string, file: string, context: CompileContext): Compiled {
  const script = parseIni(text, file)
  context.onRead?.(script)
  const { entries, children } = script
  if (!children.length) throw new ScriptError({ file, line: 1 }, 'the script has no [step]')
  warnOfMisnamedSettings(entries)
  const params = { errors: optional(oneOf('stop', 'collect')), maxFailures: optional(whole(0), Infinity) }
  const known = entries.filter(({ key }) => Object.hasOwn(params, key))
  const { errors, maxFailures } = bindAll(params, known, [], context.env)
  return {
    stage: compileSteps(children, context, errors as ErrorMode | undefined),
    env: context.env,
    meta: Object.fromEntries(entries.map(({ key, text }) => [key, parseMetadata(text)])),
    maxFailures: maxFailures as number,
    first: children.find(({ name }) => name !== 'defaults'),
  }
}

/** The keys of a `[defaults]` section are `step.parameter`. */
function withDefaults({ entries }: Section, context: CompileContext): CompileContext {
  const defaults = new Map(context.defaults)
  for (const entry of entries) {
    const [, name = '', key] = /^(.+)\.([^.]+)$/.exec(entry.key) ?? []
    if (!key) throw new ScriptError(entry, `a default is named step.parameter, got '${entry.key}'`)
    at(entry, () => lookUp('parameter', key, lookUp('step', name, context.steps).paramsFor([key])))
    const others = (defaults.get(name) ?? []).filter(given => given.key !== key)
    defaults.set(name, [...others, { ...entry, key }])
  }
  return { ...context, defaults }
}

function compileSteps(sections: Section[], outer: CompileContext, errors?: ErrorMode): Stage {
  let context = outer
  const stages: Stage[] = []
  for (const section of sections) {
    if (section.name === 'defaults') context = withDefaults(section, context)
    else stages.push(at(section, () => compileStep(section, context)))
  }
  return (items, parent) => {
    const scope = { run: parent.run, env: Object.create(parent.env), errors: errors ?? parent.errors }
    return stages.reduce((before, stage) => stage(before, scope), items)
  }
}

const NO_USE =
  '[use] is not a step, and ezs plugins do not run here. Remove it, and replace their steps by built-in ones ' +
  '(see --list) or by your own, loaded with --use MODULE or the steps option'

function compileStep(section: Section, context: CompileContext): Stage {
  const { name, file, line, entries, children } = section
  if (name === 'use' && !Object.hasOwn(context.steps, name)) throw new Error(NO_USE)
  const step = lookUp('step', name, context.steps)
  const defaults = context.defaults.get(name) ?? []
  const params = step.paramsFor([...entries, ...defaults].map(({ key }) => key))
  const label = `${file}:${line}: [${name}]`
  let [stray] = children

  const site: StepSite = {
    label,
    subScript({ file: path, script }) {
      if ([path, script, stray].filter(given => given !== undefined).length !== 1)
        throw new Error(`[${name}] takes one sub-script: file, script, or sections named [${name}/step]`)
      stray = undefined
      if (script !== undefined) return compileText(script, `${file}:${line}: script`, context).stage
      if (path === undefined) return compileSteps(children, context)
      try {
        return compileFile(isAbsolute(path) ? path : join(context.dir, path), context).stage
      } catch (error) {
        throw error instanceof ScriptError && !error.line ? new Error(`cannot read ${error.message}`) : error
      }
    },
  }
  const stage = step.build(bindAll(params, entries, defaults, context.env), site)
  if (stray) throw new ScriptError(stray, `[${name}] takes no sub-script`)

  return (items, scope) => {
    const onFailure = (failures: StepFailure[]): unknown =>
      report(
        scope,
        failures.map(failure => ({ ...failure, step: label })),
      )
    return stage(flow(items, { onFailure }), scope)
  }
}

function readBytes(path: string, file: string): Buffer {
  try {
    return readFileSync(path)
  } catch (cause) {
    const { errno = 0, message } = cause as NodeJS.ErrnoException
    throw new ScriptError({ file, line: 0 }, getSystemErrorMap().get(errno)?.[1] ?? message, { cause })
  }
}

/** The text of a script's file, with an LF between its lines. `file` is its name in errors. */
function readText(path: string, file: string): string {
  const bytes = readBytes(path, file)
  // A script begins with ASCII, so UTF-16 shows even where it has no byte-order mark.
  const decoder = new ChunkDecoder({ unmarked: 'guess' })
  let text = ''
  const take = (more: string): void => {
    text += more
  }
  try {
    decoder.push(bytes, take)
    decoder.end(take)
  } catch (cause) {
    const problem = messageOf(cause).replace(/^the input/, 'the script')
    throw new ScriptError({ file, line: text.split('\n').length }, `${problem}; save it as UTF-8`, { cause })
  }
  return text.replaceAll('\r\n', '\n').replace(/\n$/, '')
}

/** The keys above the first step that have an effect, each with what else it is likely to be called. */
const SETTINGS: Record<string, string[]> = {
  errors: ['onError', 'onFailure'],
  maxFailures: ['maxErrors', 'maxFails'],
  contentType: ['mimeType'],
}

const plain = (key: string): string => key.toLowerCase().replace(/[-_ ]/g, '')

const resembles = (key: string, name: string): boolean =>
  distance(plain(key), plain(name)) <= (name.length > 9 ? 2 : 1)

/** Any key is good metadata, so one that was meant as a setting can only be warned of. */
function warnOfMisnamedSettings(entries: Entry[]): void {
  for (const [setting, aliases] of Object.entries(SETTINGS)) {
    if (entries.some(({ key }) => key === setting)) continue
    for (const { key, file, line } of entries) {
      if (resembles(key, setting) || aliases.some(alias => plain(alias) === plain(key)))
        console.error(`${file}:${line}: '${key}' is only metadata; did you mean '${setting}'?`)
    }
  }
}
