// The solver only minimises, and #maximize reaches it as negative costs. The page shows them as they were written.

export class Objective {
  /** maximised is as in an Outline. */
  constructor(private readonly maximised: boolean[]) {}

  /** Reports whether a level, of so many, is a value to be maximised. */
  isGain(level: number, levels: number): boolean {
    if (this.maximised.length === 1) return this.maximised[0] === true;
    return this.maximised.length === levels && this.maximised[level] === true;
  }

  noun(level: number, levels: number): string {
    return this.isGain(level, levels) ? "value" : "cost";
  }

  written(costs: string[], level: number): bigint {
    return BigInt(costs[level] ?? 0) * (this.isGain(level, costs.length) ? -1n : 1n);
  }

  /** Returns "cost 3, 7" or "value 12, cost 7". */
  describe(costs: string[], format = (amount: bigint): string => String(amount)): string {
    const noun = (level: number): string => this.noun(level, costs.length);
    return costs
      .map((_, level) => (level > 0 && noun(level) === noun(level - 1) ? "" : noun(level) + " ") + format(this.written(costs, level)))
      .join(", ");
  }

  /** Words a difference of costs. */
  change(costs: string[]): string {
    return this.describe(costs, (amount) => (amount > 0n ? `+${String(amount)}` : String(amount)));
  }
}
