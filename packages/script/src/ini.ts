// Not an INI library's work: those merge repeated sections and keys, whose order matters here, and give no lines.
import { type Place, ScriptError } from './errors.js'

export interface Entry extends Place {
  key: string
  text: string
}

export interface Section extends Place {
  name: string
  entries: Entry[]
  /** The sections after it that are named `[name/…]`. */
  children: Section[]
}

const HEADING = /^\[([^\]]*)\]\s*(?:[#;].*)?$/s
const ENTRY = /^([^=[]+?)\s*=\s*(.*)$/s
/** What a step or a parameter may be called. */
const NAME = /^[\p{L}_$][\p{L}\d_$./ -]*$/u

const isIgnored = (line: string): boolean => !line || /^[#;]/.test(line)

/** A value may end in a backslash, as `C:\` does. So it goes on only in a line that means nothing by itself. */
function isContinuation(line: string | undefined, isMetadata: boolean): boolean {
  if (line === undefined || isIgnored(line)) return false
  const [, name] = HEADING.exec(line) ?? ENTRY.exec(line) ?? []
  return name === undefined || !(isMetadata || NAME.test(name.trim()))
}

/** The root has the keys above the first section as its entries. */
export function parseIni(source: string, file: string): Section {
  const root: Section = { file, line: 1, name: '', entries: [], children: [] }
  let current = root
  const lines = source.split(/\r\n|[\r\n]/).map(line => line.trim())
  for (let index = 0; index < lines.length; index++) {
    const place = { file, line: index + 1 }
    let line = lines[index] as string
    if (isIgnored(line)) continue
    const [, heading] = HEADING.exec(line) ?? []
    while (line.endsWith('\\') && heading === undefined && isContinuation(lines[index + 1], current === root))
      line = line.slice(0, -1) + lines[++index]
    const [, key, text = ''] = ENTRY.exec(line) ?? []
    if (heading !== undefined) current = addSection(root, heading, place)
    else if (key) current.entries.push({ ...place, key, text })
    else throw new ScriptError(place, `expected [step] or key = value, got '${line}'`)
  }
  return root
}

function addSection(root: Section, heading: string, place: Place): Section {
  const names = heading.split('/').map(name => name.trim())
  const section: Section = { ...place, name: names.pop() as string, entries: [], children: [] }
  let parent = root
  for (const name of names) {
    const last = parent.children.at(-1)
    if (last?.name !== name) throw new ScriptError(place, `[${heading}] must follow a [${names.join('/')}]`)
    parent = last
  }
  parent.children.push(section)
  return section
}
