import { distance } from 'fastest-levenshtein'
import type { Entry } from './ini.js'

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
export function warnOfMisnamedSettings(entries: Entry[]): void {
  for (const [setting, aliases] of Object.entries(SETTINGS)) {
    if (entries.some(({ key }) => key === setting)) continue
    for (const { key, file, line } of entries) {
      if (resembles(key, setting) || aliases.some(alias => plain(alias) === plain(key)))
        console.error(`${file}:${line}: '${key}' is only metadata; did you mean '${setting}'?`)
    }
  }
}
