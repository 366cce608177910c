/** Reads the files that a program names: its libraries, and what it includes and loads. */
import { CompileError } from "../base/diagnostics.js";
import type { Files } from "../base/files.js";
import { EXPANSION_WORK_PER_CHARACTER } from "../base/limits.js";
import type { Source } from "../base/span.js";
import type { Standard } from "../base/standard.js";
import { BadForm, type Context } from "../expander/context.js";
import { properItems, stringOf } from "../expander/syntax/operands.js";
import { quoted } from "../expander/syntax/show.js";
import { addScopes, fromForm, isIdentifier, type Syntax } from "../expander/syntax/syntax.js";
import { decodeSource, readRecovering, readSource, type Form } from "../reader/index.js";
import { mayHoldLibrary } from "./names.js";
import { folderOf, joinPath } from "./paths.js";

export interface SourceOptions {
  readonly files: Files;
  readonly includePaths?: readonly string[];
  readonly standard?: Standard;
}

export class Sources {
  /** The text of each file that has been read, by its name. */
  readonly texts = new Map<string, string>();
  /** The file that included or loaded each. */
  private readonly parents = new Map<Source, Source>();
  private readonly libraryFolders: Set<string>;

  constructor(
    private readonly cx: Context,
    private readonly options: SourceOptions,
  ) {
    this.libraryFolders = new Set(options.includePaths);
  }

  addLibraryFolder(folder: string): void {
    this.libraryFolders.add(folder);
  }

  /** The paths at which a file with one of these names is sought: in `folder`, and then on the library path. */
  candidates(folder: string, ...names: string[]): string[] {
    return [
      ...new Set(
        [folder, ...this.libraryFolders].flatMap((base) => names.map((name) => joinPath(base, name))),
      ),
    ];
  }

  /** The first of these files that exists and may be a library's. */
  openLibrary(paths: readonly string[]): Source | undefined {
    const { files } = this.options;
    const isOne = (path: string): boolean => {
      const bytes = files.read(path);
      return bytes !== undefined && mayHoldLibrary(path, () => decodeSource(path, bytes).text);
    };
    const path = paths.find((each) => this.cx.tentatively(() => this.reading(() => isOne(each))));
    return path === undefined ? undefined : this.open([path]);
  }

  exists(paths: readonly string[]): boolean {
    return paths.some((path) => this.options.files.read(path) !== undefined);
  }

  /** Decodes the first of these files that exists. */
  open(paths: readonly string[]): Source | undefined {
    for (const path of paths) {
      const bytes = this.options.files.read(path);
      if (bytes !== undefined) return this.reading(() => decodeSource(path, bytes));
    }
    return undefined;
  }

  read(source: Source, foldCase = false): Form[] {
    this.texts.set(source.name, source.text);
    this.cx.allow(source.text.length * EXPANSION_WORK_PER_CHARACTER);
    const { standard } = this.options;
    const options = { standard, ...(foldCase && { foldCase }) };
    if (this.cx.isLenient) return readRecovering(source, options).forms;
    return this.reading(() => readSource(source, options));
  }

  /** The forms of the files that an `include` names, as if they were written where its keyword is. */
  include(form: Syntax, foldCase: boolean): Syntax[] {
    const { cx } = this;
    const [keyword, ...names] = properItems(cx, form, "this `include`");
    if (names.length === 0 || !isIdentifier(keyword)) {
      return cx.fail("malformed-form", form, `this ${quoted(keyword)} is missing the name of a file`);
    }
    return names.flatMap((name) => {
      const path =
        stringOf(name) ??
        cx.fail("malformed-form", name, `a file's name must be a string, but this is ${quoted(name)}`);
      const source = this.openNested(
        name,
        this.candidates(folderOf(name.span.source.name), path),
        "includes",
      );
      return this.read(source, foldCase).map((item) =>
        addScopes(fromForm(item, keyword.node.namespace), keyword.scopes),
      );
    });
  }

  /** Decodes the file that the string `name` stands for in another, which must not lead back to itself. */
  openNested(name: Syntax, paths: readonly string[], verb: "includes" | "loads"): Source {
    const { cx } = this;
    const parent = name.span.source;
    const source =
      this.open(paths) ??
      cx.fail("missing-file", name, `cannot find the file ${quoted(name)}`, {
        hint: `looked for ${paths.join(", ")}`,
      });
    // Many paths lead to one file, so texts are compared.
    for (let outer: Source | undefined = parent; outer !== undefined; outer = this.parents.get(outer)) {
      if (outer.text === source.text)
        cx.fail("include-cycle", name, `${source.name} ${verb} itself in a cycle`);
    }
    this.parents.set(source, parent);
    return source;
  }

  private reading<T>(body: () => T): T {
    try {
      return body();
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      for (const { severity, code, span, message, notes, hint } of error.diagnostics) {
        this.cx.record(severity, { code, span, message, ...(notes && { notes }), ...(hint && { hint }) });
      }
      throw new BadForm();
    }
  }
}
