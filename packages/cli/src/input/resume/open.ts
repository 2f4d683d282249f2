import { Checkpoint } from './checkpoint.js'
import { Ledger } from './ledger.js'

export interface Resume {
  checkpoint: Checkpoint
  ledger: Ledger
}

export async function openResume(path: string, delimiter: string, readOnly: boolean): Promise<Resume> {
  const checkpoint = await Checkpoint.open(path, delimiter, readOnly)
  try {
    return { checkpoint, ledger: new Ledger(checkpoint) }
  } catch (error) {
    checkpoint.close()
    throw error
  }
}
