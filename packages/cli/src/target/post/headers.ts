import { readFileSync } from 'node:fs'
import type { Flags } from '../../flags/table.js'
import { explain, usageError } from '../../process/exit.js'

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

/** The headers of `-H`, checked. */
export function readHeaders({ httpHeader = [], gzip }: Flags): HeaderList {
  const headers: HeaderList = []
  for (const written of httpHeader.flatMap(expand)) {
    const [name, value] = parse(written)
    if (OUR_OWN.includes(name) || (gzip && name === 'content-encoding'))
      throw usageError(`${written.place} sets ${name}, which batch decides itself; leave it out`)
    if (SINGLE.includes(name) && headers.some(([earlier]) => earlier === name))
      throw usageError(`${written.place} sets ${name} a second time`)
    headers.push([name, value])
  }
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
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):[ \t]*(.*?)[ \t\r]*$/s.exec(text) ?? []
  if (!name) throw usageError(`${place} is not of the form 'Name: value'`)
  if (!value) throw usageError(`${place} has no value`)
  if (/[^\t\x20-\x7e\x80-\xff]/.test(value))
    throw usageError(`${place} has a line break or a control character in its value`)
  return [name.toLowerCase(), value]
}
