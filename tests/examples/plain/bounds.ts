function itemAt(items: number[], i: number): number {
  return items[i];
}

console.log(itemAt([7, 8], 1));
