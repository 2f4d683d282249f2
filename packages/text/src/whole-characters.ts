/** Holds back half a surrogate pair for the next chunk, so that each chunk of text can be encoded by itself. */
export class WholeCharacters {
  #half = ''

  push(chunk: string): string {
    const text = this.#half + chunk
    this.#half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : ''
    return this.#half ? text.slice(0, -1) : text
  }

  end(): string {
    return this.#half
  }
}
