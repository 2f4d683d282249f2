packages:
  - packages/*
  - bench
  - examples

ignoredBuiltDependencies:
  - better-sqlite3
  - esbuild
