/** The values of the last few seconds. */
export class History<T> {
  entries: { timeSeconds: number; value: T }[] = [];

  constructor(readonly keptSeconds: number) {}

  add(timeSeconds: number, value: T): void {
    const latest = this.entries.at(-1)?.timeSeconds ?? -Infinity;
    if (timeSeconds === latest) return;

    // Time goes back when another session has begun.
    if (timeSeconds < latest) this.entries = [];
    this.entries.push({ timeSeconds, value });
    this.entries.splice(
      0,
      this.entries.findIndex((entry) => entry.timeSeconds >= timeSeconds - this.keptSeconds),
    );
  }

  /** How long ago each entry was, as negative seconds. */
  ages(): number[] {
    const latest = this.entries.at(-1)?.timeSeconds ?? 0;
    return this.entries.map((entry) => entry.timeSeconds - latest);
  }
}
