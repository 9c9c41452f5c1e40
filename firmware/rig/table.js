/**
 * Prints figures as a Markdown table, ready for the docs.
 * @param {string[]} heading
 * @param {(string | number)[][]} rows
 */
export function printTable(heading, rows) {
  const lines = [heading, heading.map(() => "---"), ...rows];
  console.log(lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
}
