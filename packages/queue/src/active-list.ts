/**
 * A few members that come and go quickly. Not a Set, whose outgrown tables keep what they held alive until a full
 * collection, and each member has a whole batch behind it.
 */
export class ActiveList<T> {
  readonly members: T[] = []

  /** Returns the function that removes it. */
  add(member: T): () => void {
    this.members.push(member)
    return () => {
      const at = this.members.indexOf(member)
      if (at >= 0) this.members.splice(at, 1)
    }
  }
}
