import { Option } from 'commander'

/** An entry of the table: an option that may have more spellings than Commander's two. */
export class Flag extends Option {
  readonly aliases: string[] = []
  /** The words that completions offer for its value, where it takes numbers too. */
  suggestions: readonly string[] = []

  /** Adds the names that xargs, parallel or split have for this flag, and lists them in the help. */
  also(...aliases: string[]): this {
    this.aliases.push(...aliases)
    this.description += `; also ${aliases.join(', ')}`
    return this
  }

  suggest(words: readonly string[]): this {
    this.suggestions = words
    return this
  }

  /** Commander asks this of each word, so an alias works wherever the flag does, as in `-rP4` and `--jobs=4`. */
  is(word: string): boolean {
    return word === this.short || word === this.long || this.aliases.includes(word)
  }
}
