/** One post of one thing. */
export interface Share {
  timeMs: number;
  account: string;
}

/** The accounts that shared a thing in a span of time, which only moves forward. All its moves together take linear time. */
export class Span {
  /** With the number of shares that each has in the span. */
  readonly accounts = new Map<string, number>();
  private first = 0;
  private end = 0;

  constructor(private readonly inTimeOrder: readonly Share[]) {}

  /** Both ends are included. Returns the number of accounts. */
  moveTo(fromMs: number, toMs: number): number {
    const { inTimeOrder: shares, accounts } = this;
    for (; this.end < shares.length && shares[this.end]!.timeMs <= toMs; this.end++) {
      const { account } = shares[this.end]!;
      accounts.set(account, (accounts.get(account) ?? 0) + 1);
    }
    for (; this.first < this.end && shares[this.first]!.timeMs < fromMs; this.first++) {
      const { account } = shares[this.first]!;
      const left = accounts.get(account)! - 1;
      if (left > 0) accounts.set(account, left);
      else accounts.delete(account);
    }
    return accounts.size;
  }
}
