/** Headers that say how to talk, not who is talking. */
const HARMLESS = /^(accept(-.*)?|content-.*|user-agent)$/

/** Shorter values are too common in ordinary text to be blanked, unless they are known to be credentials. */
const SHORTEST_SECRET = 6

/** Blanks whatever a server may echo of a request's credentials: header values, the query, and the path. */
export function redactor(url: URL, headers: Headers): (text: string) => string {
  const [scheme, token = ''] = headers.get('authorization')?.split(/ +/) ?? []
  const login = scheme?.toLowerCase() === 'basic' ? fromBase64(token) : ''
  const values = [...headers].filter(([name]) => !HARMLESS.test(name)).map(([, value]) => value)
  const suspects = [
    ...values,
    ...values.flatMap(value => value.split(/[ ;,="']+/)).filter(part => part !== scheme),
    ...url.searchParams.values(),
    ...url.search.split('&').map(pair => pair.slice(pair.indexOf('=') + 1)),
    // In a path, only what is unlike a word.
    ...url.pathname.split('/').filter(part => part.length >= 20 || (part.length >= 8 && /.[A-Z]/.test(part))),
  ]
  const secrets = [token, login, login.slice(login.indexOf(':') + 1)]
    .concat(suspects.filter(value => value.length >= SHORTEST_SECRET))
    .filter(Boolean)
    .flatMap(spellings)
    .sort((a, b) => b.length - a.length)
  return text => secrets.reduce((clean, secret) => clean.replaceAll(secret, '***'), text)
}

/** As it stands, and as JSON may escape it. */
function spellings(secret: string): string[] {
  const escaped = JSON.stringify(secret).slice(1, -1)
  return [...new Set([secret, escaped, escaped.replaceAll('/', '\\/')])]
}

function fromBase64(token: string): string {
  try {
    return new TextDecoder().decode(Uint8Array.from(atob(token), byte => byte.charCodeAt(0)))
  } catch {
    // A token that is not Base64 hides no login, and is blanked as it stands.
    return ''
  }
}
