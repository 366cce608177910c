/**
 * Times Schwa beside Chez Scheme and Guile, and checks every output. The systems take turns, so that a busy
 * machine slows them alike, and each keeps its best round. A time is that of the whole process.
 */
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";
import { collectorShare } from "./collector.js";
import { findPrograms, timeRun, type Program } from "./programs.js";
import { CHEZ, GUILE, moduleOf, SCHWA, type System } from "./systems.js";

const SYSTEMS = [SCHWA, CHEZ, GUILE];
const RATIOS = [
  [SCHWA, CHEZ],
  [SCHWA, GUILE],
] as const;

/** A figure is absent where a system failed, or is not installed. */
interface Measurement {
  readonly seconds: ReadonlyMap<System, number>;
  readonly bytes?: number;
  readonly collector?: number;
}

function measure(program: Program, systems: readonly System[], rounds: number, folder: string): Measurement {
  const attempt = <T>({ name }: System, action: () => T): T | undefined => {
    try {
      return action();
    } catch (error) {
      console.error(`${program.name}, ${name}: ${(error as Error).message}`);
      process.exitCode = 1;
      return undefined;
    }
  };
  const commands = new Map(systems.map((each) => [each, attempt(each, () => each.prepare(program, folder))]));
  const seconds = new Map<System, number>();
  for (let round = 0; round < rounds; round++) {
    for (const [system, command] of commands) {
      const time = command && attempt(system, () => timeRun(command, program));
      if (time !== undefined) {
        seconds.set(system, Math.min(time, seconds.get(system) ?? Infinity));
      } else {
        commands.delete(system);
        seconds.delete(system);
      }
    }
  }
  if (!seconds.has(SCHWA)) return { seconds };
  const bytes = statSync(moduleOf(program, folder)).size;
  return { seconds, bytes, collector: attempt(SCHWA, () => collectorShare(program, folder)) };
}

const ratioOf = ({ seconds }: Measurement, [a, b]: readonly [System, System]): number =>
  (seconds.get(a) ?? NaN) / (seconds.get(b) ?? NaN);

const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

const figure = (value = NaN, digits = 2): string => (Number.isFinite(value) ? value.toFixed(digits) : "-");

const HEADINGS = [
  ...SYSTEMS.map(({ name }) => `${name}, s`),
  ...RATIOS.map(([a, b]) => `${a.name}/${b.name}`),
  "KiB",
  "GC, %",
];

function printRow(label: string, cells: readonly string[]): void {
  const padded = HEADINGS.map((heading, i) => (cells[i] ?? "").padStart(Math.max(heading.length, 6)));
  console.log([label.padEnd(16), ...padded].join("  ").trimEnd());
}

function main(filter: RegExp, options: { rounds: number; programs: string; without?: string[] }): void {
  const programs = findPrograms(options.programs, filter);
  if (programs.length === 0) throw new Error(`no NAME.out in ${options.programs} matches ${filter}`);
  for (const { name, installed } of SYSTEMS) if (!installed) console.error(`${name} is not installed`);
  const systems = SYSTEMS.filter(({ name, installed }) => installed && !options.without?.includes(name));
  const scratch = mkdtempSync(join(tmpdir(), "schwa-bench-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

  printRow("", HEADINGS);
  const measurements = programs.map((program) => {
    const measurement = measure(program, systems, options.rounds, mkdtempSync(join(scratch, "program-")));
    const { seconds, bytes = NaN, collector = NaN } = measurement;
    printRow(program.name, [
      ...SYSTEMS.map((system) => figure(seconds.get(system))),
      ...RATIOS.map((pair) => figure(ratioOf(measurement, pair))),
      figure(bytes / 1024, 1),
      figure(collector * 100, 0),
    ]);
    return measurement;
  });
  const columns = RATIOS.map((pair) =>
    measurements.map((each) => ratioOf(each, pair)).filter(Number.isFinite),
  );
  const summarize = (label: string, cell: (ratios: number[]) => string): void =>
    printRow(label, [...SYSTEMS.map(() => ""), ...columns.map(cell)]);
  summarize("geometric mean", (ratios) => figure(geometricMean(ratios)));
  summarize("worst", (ratios) => figure(Math.max(...ratios)));
  summarize("programs", (ratios) => String(ratios.length));
}

function parseRounds(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a positive integer.");
  return Number(text);
}

const command = new Command("npm run bench --")
  .argument("[filter]", "a regular expression for the programs' names", "")
  .option("--rounds <n>", "how many times each system runs each program", parseRounds, 3)
  .option(
    "--programs <dir>",
    "a folder of NAME.scm, .in and .out",
    fileURLToPath(new URL("programs", import.meta.url)),
  )
  .option("--without <system...>", `leave out some of: ${SYSTEMS.map(({ name }) => `"${name}"`).join(", ")}`)
  .parse();
try {
  main(new RegExp(command.processedArgs[0]), command.opts());
} catch (error) {
  command.error(`error: ${(error as Error).message}`);
}
