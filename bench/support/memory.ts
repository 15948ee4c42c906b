// The memory of a process and its descendants, from Linux's /proc.

const SAMPLE_MS = 5;

function statusField(pid: number, name: "PPid" | "VmRSS"): number {
  try {
    const status = Deno.readTextFileSync(`/proc/${pid}/status`);
    return Number(
      new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(status)?.[1] ?? 0,
    );
  } catch {
    // It has ended since it was listed.
    return 0;
  }
}

/** `root` and its descendants. `parents` keeps what earlier samples read. */
function treeOf(root: number, parents: Map<number, number>): Set<number> {
  for (const { name } of Deno.readDirSync("/proc")) {
    const pid = Number(name);
    if (pid && !parents.has(pid)) parents.set(pid, statusField(pid, "PPid"));
  }
  const tree = new Set([root]);
  for (const member of tree) {
    for (const [pid, parent] of parents) if (parent === member) tree.add(pid);
  }
  return tree;
}

/** The most kilobytes that a process and its descendants had resident at one time, until it ended. */
export async function peakMemory(child: Deno.ChildProcess): Promise<number> {
  const parents = new Map<number, number>();
  let peak = 0;
  const timer = setInterval(() => {
    let sum = 0;
    for (const pid of treeOf(child.pid, parents)) {
      sum += statusField(pid, "VmRSS");
    }
    peak = Math.max(peak, sum);
  }, SAMPLE_MS);
  await child.status;
  clearInterval(timer);
  if (!peak) throw new Error("Cannot measure memory: /proc gave no sample");
  return peak;
}
