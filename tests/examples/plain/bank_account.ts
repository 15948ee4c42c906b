class Account {
  #cents = 0;

  get balance(): number {
    return this.#cents;
  }

  deposit(cents: number): void {
    this.#cents += cents;
  }

  withdraw(cents: number): number {
    return this.#cents -= cents;
  }
}

const transfer = function transfer(
  from: Account,
  to: Account,
  cents: number,
): void {
  from.withdraw(cents);
  to.deposit(cents);
};

const checking = new Account(), savings = new Account();
checking.deposit(1000);
transfer(checking, savings, Deno.args.includes("--overdraw") ? 5000 : 250);
console.log(`checking ${checking.balance}, savings ${savings.balance}`);
