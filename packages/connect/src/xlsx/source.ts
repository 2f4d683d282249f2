// Apart from the archive, whose types need those of yauzl, which users do not have.
export type WorkbookSource = string | URL | Uint8Array
