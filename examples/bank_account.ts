// A bank account under contract. `--overdraw` breaks a precondition, and the
// debug build blames the caller.

import { classInvariant, contract, post, pre } from "@falsework/assert";

@classInvariant((account: Account) => account.balance >= 0)
class Account {
  #cents = 0;

  get balance(): number {
    return this.#cents;
  }

  @pre((cents: number) => Number.isInteger(cents) && cents > 0)
  deposit(cents: number): void {
    this.#cents += cents;
  }

  @pre(function (this: Account, cents: number) {
    return cents > 0 && cents <= this.balance;
  }, "the balance must cover a withdrawal")
  @post(({ result, self }) => result === self.balance)
  withdraw(cents: number): number {
    return this.#cents -= cents;
  }
}

const transfer = contract(
  function transfer(from: Account, to: Account, cents: number): void {
    from.withdraw(cents);
    to.deposit(cents);
  },
  {
    requires: (from, to) => from !== to,
    old: (from, to) => from.balance + to.balance,
    ensures: ({ args: [from, to], old }) => from.balance + to.balance === old,
  },
);

const checking = new Account(), savings = new Account();
checking.deposit(1000);
transfer(checking, savings, Deno.args.includes("--overdraw") ? 5000 : 250);
console.log(`checking ${checking.balance}, savings ${savings.balance}`);
