/**
 * Makes a function that passes chunks of text on, and holds back half a surrogate pair for the next chunk. Called
 * with none, it gives what it holds.
 */
export function wholeCharacters(): (chunk?: string) => string {
  let half = ''
  return chunk => {
    if (chunk === undefined) return half
    const text = half + chunk
    half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : ''
    return half ? text.slice(0, -1) : text
  }
}
