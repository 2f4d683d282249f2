import { readFileSync, statSync } from 'node:fs'
import type { Flags } from '../../flags/table.js'
import { explain, usageError } from '../../process/exit.js'
import { say } from '../../process/say.js'

/** One character to a byte, as HTTP has them. */
type HeaderList = [name: string, value: string][]

/** A header as the user wrote it. Messages name its place, since any part of its text may be a secret. */
interface Written {
  text: string
  place: string
}

/** These say how bodies travel, which is ours to decide. */
const OUR_OWN = ['content-length', 'transfer-encoding', 'accept-encoding', 'expect', 'upgrade']
/** Two values of one of these cannot be joined into a list. */
const SINGLE = ['authorization', 'content-type', 'host', 'user-agent']
const NAME = /^[\w!#$%&'*+.^`|~-]+$/

/** The headers of each attempt: those of `-H`, and that of `--id-header`. Throws for a bad one. */
export function requestHeaders(flags: Flags): HeaderList | ((attempt: { id: string }) => HeaderList) {
  const given = readHeaders(flags)
  if (!flags.idHeader) return given
  const current = typeof given === 'function' ? given : () => given
  const name = flags.idHeader.toLowerCase()
  if (!NAME.test(name)) throw usageError("--id-header takes a header's name alone, such as Idempotency-Key")
  if ([...OUR_OWN, ...SINGLE, 'content-encoding', ...current().map(([taken]) => taken)].includes(name))
    throw usageError(`--id-header names ${name}, which batch or -H sets already`)
  return ({ id }) => [...current(), [name, id]]
}

/** The headers of `-H`, checked. With a file among them, a function that reads it again once it has changed. */
function readHeaders({ httpHeader = [], gzip }: Flags): HeaderList | (() => HeaderList) {
  const versions = httpHeader.map(versionOf)
  let written = httpHeader.map(expand)
  let headers = check(written.flat(), gzip)
  if (!versions.some(Boolean)) return headers
  return () => {
    for (const [at, given] of httpHeader.entries()) {
      const version = versionOf(given)
      if (version === versions[at]) continue
      versions[at] = version
      try {
        const renewed = written.with(at, expand(given, at))
        headers = check(renewed.flat(), gzip)
        written = renewed
      } catch (error) {
        // It may be only half written.
        say(`${(error as Error).message}; the earlier headers stay in use`)
      }
    }
    return headers
  }
}

/** Changes whenever an `@file` does. Undefined for all that cannot be read again, such as a pipe. */
function versionOf(given: string): string | undefined {
  try {
    const stats = given.startsWith('@') ? statSync(given.slice(1)) : undefined
    return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : undefined
  } catch {
    return undefined
  }
}

function check(all: readonly Written[], gzip: boolean | undefined): HeaderList {
  const headers: HeaderList = []
  for (const written of all) {
    const [name, value] = parse(written)
    if (OUR_OWN.includes(name) || (gzip && name === 'content-encoding'))
      throw usageError(`${written.place} sets ${name}, which batch decides itself; leave it out`)
    if (SINGLE.includes(name) && headers.some(([earlier]) => earlier === name))
      throw usageError(`${written.place} sets ${name} a second time`)
    headers.push([name, value])
  }
  // Some services refuse a request that has none.
  if (!headers.some(([name]) => name === 'user-agent')) headers.push(['user-agent', 'batch'])
  return headers
}

/** It names no charset, since the bytes pass as they are. */
export function contentTypeFor({ reply, json, jsonl, csv, delimiter }: Flags): string {
  if (reply) return 'application/x-ndjson'
  if (json || jsonl) return 'application/json'
  if (csv) return 'text/csv'
  return /^\r?\n$/.test(delimiter) ? 'text/plain' : 'application/octet-stream'
}

function expand(given: string, at: number): Written[] {
  if (!given.startsWith('@'))
    return [{ text: Buffer.from(given).toString('latin1'), place: `-H number ${at + 1}` }]
  const path = given.slice(1)
  const lines = readText(path)
    .replace(/^\xef\xbb\xbf/, '')
    .split(/\r?\n/)
    .map((text, index) => ({ text, place: `line ${index + 1} of ${path}` }))
    .filter(({ text }) => text.trim())
  if (!lines.length) throw usageError(`${path} holds no headers`)
  return lines
}

function readText(path: string): string {
  try {
    return readFileSync(path, 'latin1')
  } catch (error) {
    throw usageError(`cannot read headers from ${path}: ${explain(error)}`)
  }
}

function parse({ text, place }: Written): HeaderList[number] {
  const [, name, value] = /^([^:]*):[ \t]*(.*?)[ \t\r]*$/s.exec(text) ?? []
  if (!name || !NAME.test(name)) throw usageError(`${place} is not of the form 'Name: value'`)
  if (!value) throw usageError(`${place} has no value`)
  if (/[^\t\x20-\x7e\x80-\xff]/.test(value))
    throw usageError(`${place} has a line break or a control character in its value`)
  return [name.toLowerCase(), value]
}
