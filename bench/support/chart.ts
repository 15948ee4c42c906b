import type { Row } from "./measure.ts";
import { figure } from "./tables.ts";

const WIDTH = 760, LINE = 18, TOP = 58;
/** Where a ratio of 1 stands, and the width of a factor of ten. */
const LEVEL = 600, DECADE = 95;
const TICKS = [0.001, 0.01, 0.1, 1, 10];

function xOf(ratio: number): number {
  return Math.round(LEVEL + DECADE * Math.log10(Math.max(ratio, TICKS[0])));
}

function text(x: number, y: number, words: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${
    words.replaceAll("`", "")
  }</text>`;
}

/** An SVG of ratios on a logarithmic scale: a bar to the left is a win, one to the right a loss. */
export function chart(rows: Row[]): string {
  const parts: string[] = [];
  let y = TOP;
  for (const [work, own] of Map.groupBy(rows, ({ work }) => work)) {
    parts.push(text(12, y += LINE + 4, work, 'font-weight="bold"'));
    for (const row of own) {
      const x = xOf(row.value), loses = row.value > 1;
      parts.push(
        text(24, y += LINE, row.against),
        `<rect x="${Math.min(x, LEVEL)}" y="${y - 11}" width="${
          Math.max(1, Math.abs(x - LEVEL))
        }" height="13" fill="${loses ? "#c2410c" : "#1d6fb8"}"/>`,
        text(
          loses ? x + 5 : x - 5,
          y,
          figure(row),
          loses ? "" : 'text-anchor="end"',
        ),
      );
    }
  }
  const axis = TICKS.flatMap((tick) => [
    `<path d="M${xOf(tick)} ${TOP}V${y + 6}" stroke="${
      tick === 1 ? "#444" : "#ddd"
    }"/>`,
    text(xOf(tick), TOP - 6, `${tick}x`, 'text-anchor="middle"'),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${
      y + LINE
    }" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${y + LINE}" fill="#fff"/>`,
    text(
      12,
      24,
      "falsework's time over each peer's: left is faster, right is slower",
      'font-size="15" font-weight="bold"',
    ),
    ...axis,
    ...parts,
    "</svg>\n",
  ].join("\n");
}
