// Apart from the code that opens it, whose declarations need yauzl's types, which users do not have.
export type WorkbookSource = string | URL | Uint8Array
