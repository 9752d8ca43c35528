const [WIDTH, HEIGHT] = [720, 400];
const FRAME = { left: 72, right: 570, top: 48, bottom: 350 };
const DECADES = ["10 ns", "100 ns", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s"];
const LOWEST_POWER = -2;
const LABEL_HEIGHT = 16;

function text(x: number, y: number, anchor: string, words: string, style = 'fill="#52525b"'): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}" ${style}>${words}</text>`;
}

/** Microseconds against users, both on logarithmic axes, as SVG. The first line is the one to stand out. */
export function plot(sizes: readonly number[], lines: ReadonlyMap<string, readonly number[]>): string {
  const [smallest, largest] = [Math.log10(Math.min(...sizes)), Math.log10(Math.max(...sizes))];
  const x = (size: number): number =>
    FRAME.left + ((Math.log10(size) - smallest) / (largest - smallest)) * (FRAME.right - FRAME.left);
  const y = (microseconds: number): number =>
    FRAME.bottom - ((Math.log10(microseconds) - LOWEST_POWER) / (DECADES.length - 1)) * (FRAME.bottom - FRAME.top);

  const grid = DECADES.map((label, index) => {
    const level = y(10 ** (index + LOWEST_POWER));
    return `<path d="M${FRAME.left} ${level}H${FRAME.right}" stroke="#e4e4e7"/>${text(FRAME.left - 10, level + 4, "end", label)}`;
  });
  const ticks = sizes.map((size) => text(x(size), FRAME.bottom + 22, "middle", `${size.toLocaleString("en")} users`));
  const [first] = lines.keys();
  let lastLabel = 0;
  const curves = [...lines]
    .map(([name, times]) => ({
      name,
      points: sizes.map((size, index) => [x(size), y(times[index] as number)] as const),
    }))
    .sort((a, b) => (a.points.at(-1)?.[1] ?? 0) - (b.points.at(-1)?.[1] ?? 0))
    .map(({ name, points }) => {
      const colour = name === first ? "#4f46e5" : "#71717a";
      lastLabel = Math.max(lastLabel + LABEL_HEIGHT, (points.at(-1)?.[1] ?? 0) + 4);
      return [
        `<polyline points="${points.map((point) => point.map(Math.round)).join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`,
        ...points.map(
          ([left, top]) => `<circle cx="${Math.round(left)}" cy="${Math.round(top)}" r="3" fill="${colour}"/>`,
        ),
        text(FRAME.right + 12, lastLabel, "start", name, `fill="${colour}" font-weight="600"`),
      ].join("");
    });
  const title = "Time for one decision, by size of the organisation";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title><rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(16, 26, "start", title, 'font-size="15" font-weight="600"'),
    ...grid,
    ...ticks,
    ...curves,
    "</svg>\n",
  ].join("\n");
}
