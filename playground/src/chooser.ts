/** The list of programs: the samples, and then the user's own. */
import { isSame, savedPrograms, type Draft, type Program } from "./draft.js";
import { page } from "./page.js";
import { SAMPLES } from "./samples.js";

const TITLE_LENGTH = 32;

function titleOf({ source }: Program): string {
  const sample = SAMPLES.find((each) => each.source.split("\n")[0] === source.split("\n")[0]);
  if (sample !== undefined) return `${sample.title}, edited`;
  const line = [
    ...source
      .trim()
      .replace(/^;+\s*/, "")
      .split("\n")[0],
  ];
  return line.slice(0, TITLE_LENGTH).join("") + (line.length > TITLE_LENGTH ? "…" : "") || "(only input)";
}

/** Returns the function that brings the list up to date, and marks a draft's entry in it. */
export function mountChooser(onChoose: (program: Program) => void): (current: Draft) => void {
  const own = Object.assign(document.createElement("optgroup"), { label: "Your programs" });
  page.sample.append(...SAMPLES.map(({ title }) => new Option(title)), own);
  page.sample.onchange = () => {
    const { value } = page.sample;
    const program =
      SAMPLES.find(({ title }) => title === value) ?? savedPrograms().find(({ key }) => key === value);
    if (program !== undefined) onChoose(program);
  };
  return ({ saved, program }) => {
    own.replaceChildren(...savedPrograms().map((each) => new Option(titleOf(each), each.key)));
    own.hidden = own.childElementCount === 0;
    page.sample.value = saved?.key ?? SAMPLES.find((sample) => isSame(sample, program))?.title ?? "";
    if (page.sample.selectedIndex < 0) page.sample.value = "";
  };
}
