import type { HeaderList } from './headers.js'

/** Makes what a server has said fit for stderr: one line, with nothing for a terminal to obey, and no secret. */
export function cleaner(url: URL, headers: HeaderList): (text: string) => string {
  // The endpoint blanks the other credentials, and of a path only the long parts.
  const foreignValues = headers.map(([, value]) => value).filter(value => /[\x80-\xff]/.test(value))
  const secrets = foreignValues.map(value => Buffer.from(value, 'latin1').toString())
  const path = url.pathname.replace(/[^\w]/g, '\\$&')
  // The path `/api` is no secret where it is part of `https://api.example.org`, `</api>` or `/apiary`.
  const paths = new RegExp(`(?<!:/|<)${path}(?!\\B\\w)(\\?[^\\s"'<\\]]*)?`, 'g')
  return text => {
    const pathless = url.pathname === '/' ? text : text.replace(paths, '/***')
    return secrets
      .reduce((clean, secret) => clean.replaceAll(secret, '***'), pathless)
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
  }
}

/** What the user can do about a failed request, where the error leaves that open. */
export function adviceFor({ status = 0, code = '' }: { status?: number; code?: string }): string {
  if (status >= 300 && status < 400) return ' (redirects are not followed; give --post the final URL)'
  if (code === 'EPIPE') return ' (the server hung up during the upload; if it limits bodies, set --bytes)'
  if (code === 'EPROTO') return ' (the server may speak only http)'
  if (/SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/.test(code))
    return ' (to trust a private authority, name its certificate in NODE_EXTRA_CA_CERTS)'
  return ''
}
