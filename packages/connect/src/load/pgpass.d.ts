declare module 'pgpass' {
  export default function pgpass(
    login: Pick<import('pg').Client, 'host' | 'port' | 'database' | 'user'>,
    found: (password: string | undefined) => void,
  ): void
}
