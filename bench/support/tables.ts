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

/** A line for each figure that is above its target. */
export function misses(rows: Row[]): string[] {
  return rows.filter((row) =>
    parseFloat(figure(row).replaceAll(",", "")) > (row.target ?? Infinity)
  ).map((row) =>
    `Missed: ${row.work}, against ${row.against}: ${
      figure(row)
    }, for a target of ${figure({ ...row, value: row.target! })}`
  );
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
    ["work", "against", "result"],
    ...rows.map((
      row,
    ) => [
      row.work,
      row.against,
      figure(row),
    ]),
  ]);
}

/** A table with one line for each work, and a column for each thing that it is measured against. */
export function grid(rows: Row[]): string {
  const columns = [...new Set(rows.map(({ against }) => against))];
  const cell = (row: Row | undefined) => row ? figure(row) : "";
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
