/**
 * Compiles in the files that a script loads. A top-level `(load "literal")` of an existing file stands for the
 * file's forms, which may also import and define libraries, as they may when it is loaded at run time.
 */
import type { Source } from "../base/span.js";
import { stringOf } from "../expander/syntax/operands.js";
import {
  fromForm,
  headText,
  isList,
  itemsOf,
  lengthOf,
  moveTo,
  Namespace,
  syntaxOf,
  type Meaning,
  type Syntax,
} from "../expander/syntax/syntax.js";
import { isLibraryKeyword } from "./declarations.js";
import { Libraries } from "./libraries.js";
import { folderOf, joinPath } from "./paths.js";

export interface LoadOptions {
  /** Compiles in what top-level `(load "literal")` forms name. */
  readonly staticLoad?: boolean;
  /** Whether the running program would be let read a file. By default it may read any. */
  readonly mayRead?: (path: string) => boolean;
  /** The loads after this many are left to run time. */
  readonly mostLoads?: number;
}

export interface StaticLoad {
  /** As the program wrote it. */
  readonly path: string;
  /** The number of the top-level form. */
  readonly time: number;
}

export class Loader {
  readonly loads: StaticLoad[] = [];
  private readonly loaded = new Set<Source>();

  constructor(
    private readonly libraries: Libraries,
    private readonly namespace: Namespace,
    private readonly options: LoadOptions,
  ) {}

  /** The forms in place of a top-level form, if it is a `load` or a declaration in a loaded file. */
  readonly replace = (form: Syntax, head: Meaning | undefined): Syntax[] | undefined => {
    if (head?.kind === "variable")
      return head.variable === this.libraries.known("load", form) ? this.load(form) : undefined;
    const mayDeclare = head === undefined || (head.kind === "form" && head.name === "import");
    const keyword = mayDeclare && this.loaded.has(form.span.source) ? headText(form) : undefined;
    if (keyword === "import") this.import(form);
    else if (isLibraryKeyword(keyword)) this.defineLibrary(form);
    else return undefined;
    return [];
  };

  private load(form: Syntax): Syntax[] | undefined {
    const { cx, sources } = this.libraries;
    const { mayRead = () => true, mostLoads = Infinity } = this.options;
    const name = isList(form) && lengthOf(form) === 2 ? itemsOf(form)[1] : undefined;
    const path = name && stringOf(name);
    if (name === undefined || path === undefined || this.loads.length >= mostLoads) return undefined;
    const paths = [path, joinPath(folderOf(name.span.source.name), path)].filter(mayRead);
    if (!sources.exists(paths)) return undefined;
    // The file may turn out to be one that the program writes, and then its mistakes don't count.
    this.loads.push({ path, time: cx.time });
    const source = sources.openNested(name, paths, "loads");
    this.loaded.add(source);
    return sources.read(source).map((item) => fromForm(item, this.namespace));
  }

  /** As in a REPL, an import replaces what its names meant, from here on. */
  private import(form: Syntax): void {
    const { libraries, namespace } = this;
    const { cx } = libraries;
    const imported = new Namespace("program");
    libraries.sources.addLibraryFolder(folderOf(form.span.source.name));
    libraries.import(form, imported);
    for (const [text, { meaning, span = form.span }] of imported.imports) {
      const id = syntaxOf(namespace.name(text), span);
      if (cx.resolve(id) !== meaning) id.node.definitions.add({ ...cx.entry(id, meaning), imported: true });
    }
  }

  /** A file that is loaded twice defines its libraries twice, and the later one counts for later imports. */
  private defineLibrary(form: Syntax): void {
    const { libraries } = this;
    const own = new Namespace("library");
    const library = libraries.declare(moveTo(form, own), own);
    libraries.sources.addLibraryFolder(folderOf(form.span.source.name));
    libraries.declared.set(library.name.key, library);
    libraries.loaded.delete(library.name.key);
    libraries.load(library.name);
  }
}
