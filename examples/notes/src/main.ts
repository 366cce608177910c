import * as notes from "./notes.sld";

async function start({ mount, onChange }: typeof notes): Promise<void> {
  onChange(({ count, title }) => (document.title = `${title ?? "Notes"} (${count})`));
  await mount({ selector: "#app", storageKey: "notes", firstNotes: "welcome.json" });
}

// In development, a change to the Scheme swaps the library in with no reload.
import.meta.hot?.accept("./notes.sld", (next) => next && start(next as unknown as typeof notes));

await start(notes);
