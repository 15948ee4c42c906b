import type { Row } from "./measure.ts";

/** A figure with its unit, to as many digits as the noise allows. */
export function figure({ value, unit }: Pick<Row, "value" | "unit">): string {
  if (unit !== "x") {
    return `${
      unit === "ms" && value < 100
        ? value.toFixed(1)
        : Math.round(value).toLocaleString("en")
    } ${unit}`;
  }
  return `${
    value < 0.1 ? value.toPrecision(1) : value.toFixed(value < 10 ? 2 : 1)
  }x`;
}

function targetOf({ target, unit }: Row): string {
  return target === undefined
    ? ""
    : `${target.toLocaleString("en")}${unit === "x" ? "" : " "}${unit}`;
}

function isMissed(row: Row): boolean {
  return row.target !== undefined &&
    parseFloat(figure(row).replaceAll(",", "")) > row.target;
}

function markdown(lines: string[][]): string {
  const [head, ...body] = lines;
  return [head, head.map(() => "---"), ...body].map((cells) =>
    `| ${cells.join(" | ")} |`
  ).join("\n");
}

/** A table with one line for each figure. */
export function list(rows: Row[]): string {
  return markdown([
    ["work", "against", "result", "target"],
    ...rows.map((
      row,
    ) => [
      row.work,
      row.against,
      figure(row),
      isMissed(row) ? `**${targetOf(row)}: missed**` : targetOf(row),
    ]),
  ]);
}

/** A table with one line for each work, and a column for each thing that it is measured against. */
export function grid(rows: Row[]): string {
  const columns = [...new Set(rows.map(({ against }) => against))];
  const cell = (row: Row | undefined) =>
    !row
      ? ""
      : isMissed(row)
      ? `**${figure(row)}, missed ${targetOf(row)}**`
      : figure(row);
  return markdown([
    ["work", ...columns],
    ...[...Map.groupBy(rows, ({ work }) => work)].map(([work, own]) => [
      work,
      ...columns.map((column) =>
        cell(own.find(({ against }) => against === column))
      ),
    ]),
  ]);
}
