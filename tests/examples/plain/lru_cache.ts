const BUG = Deno.args.includes("--bug");

interface Entry<K, V> {
  key: K;
  value: V;
  newer?: Entry<K, V>;
  older?: Entry<K, V>;
}

class LruCache<K, V> {
  #entries = new Map<K, Entry<K, V>>();
  #newest?: Entry<K, V>;
  #oldest?: Entry<K, V>;

  constructor(readonly capacity: number) {}

  get(key: K): V | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#unlink(entry);
    this.#pushNewest(entry);
    return entry.value;
  }

  add(key: K, value: V): void {
    const entry = { key, value };
    this.#entries.set(key, entry);
    this.#pushNewest(entry);
    if (this.#entries.size > this.capacity) this.#evict();
  }

  #evict(): void {
    const oldest = this.#oldest!;
    this.#unlink(oldest);
    if (!BUG) this.#entries.delete(oldest.key);
  }

  #unlink({ newer, older }: Entry<K, V>): void {
    if (newer) newer.older = older;
    else this.#newest = older;
    if (older) older.newer = newer;
    else this.#oldest = newer;
  }

  #pushNewest(entry: Entry<K, V>): void {
    entry.newer = undefined;
    entry.older = this.#newest;
    if (this.#newest) this.#newest.newer = entry;
    this.#newest = entry;
    this.#oldest ??= entry;
  }
}

const lengths = new LruCache<string, number>(3);
const words = "the arch holds the road and the road holds the cart".split(" ");
let hits = 0;
for (const word of words) {
  if (lengths.get(word) === undefined) lengths.add(word, word.length);
  else hits++;
}
console.log(`${hits} hits in ${words.length} lookups`);
