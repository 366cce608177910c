/** Expands a program's main file, with the libraries that it needs. */
import type { Source } from "../base/span.js";
import { BadForm, type Evaluator } from "../expander/context.js";
import { chooseClause, featuresWith } from "../expander/forms/cond-expand.js";
import { expandTopLevel, type TimedBinding } from "../expander/forms/top-level.js";
import { closest } from "../expander/hints/spelling.js";
import type { LinkedForm } from "../expander/syntax/core-forms.js";
import {
  fromForm,
  headText,
  moveTo,
  Namespace,
  type Meaning,
  type Syntax,
} from "../expander/syntax/syntax.js";
import type { Core, Variable } from "../ir/core.js";
import {
  isR6rsLibrary,
  PRIMITIVES_LIBRARY,
  SICP_LIBRARY,
  SYNTAX_LIBRARY,
  type KnownName,
} from "../ir/known.js";
import type { Form } from "../reader/index.js";
import { isLibraryKeyword } from "./declarations.js";
import type { Exports } from "./imports.js";
import { isInternal, Libraries, REPORT_LIBRARIES, type Declared } from "./libraries.js";
import { Loader, type LoadOptions, type StaticLoad } from "./load.js";
import { filesFor, type LibraryName } from "./names.js";
import { folderOf, joinPath } from "./paths.js";
import type { SourceOptions } from "./sources.js";
import { srfiFeatures } from "./srfis.js";
import { StandardInstance, type StandardLibraries } from "./standard.js";

export interface ExpandOptions extends SourceOptions, LoadOptions {
  /** Features for `cond-expand`, beyond the standard ones. */
  readonly features?: readonly string[];
  readonly libraries: StandardLibraries;
  /** Lets the program import `(schwa primitives)` and `(schwa internal ...)`, which are not safe. */
  readonly internal?: boolean;
}

export type StartEvaluator = (program: Program) => Evaluator;

/** What the main file comes to, before it is linked. */
export interface MainFile {
  readonly namespace: Namespace;
  readonly bindings: readonly TimedBinding[];
  /** The loads that were compiled in. */
  readonly loads: readonly StaticLoad[];
  /** The libraries that it defines ahead of its code. */
  readonly libraries: readonly LibraryName[];
  /** When it holds only libraries: the last one, with the variables that it exports. */
  readonly library: { readonly name: string; readonly exports: ReadonlyMap<string, Variable> } | undefined;
}

export const variablesOf = (exports: Exports | undefined): Map<string, Variable> =>
  new Map(
    [...(exports ?? [])].flatMap(([name, what]) => (what.kind === "variable" ? [[name, what.variable]] : [])),
  );

const FIXED_LIBRARIES = [...REPORT_LIBRARIES, "(schwa js)", "(schwa sicp)", "(schwa wasm)"];

/** Whether a user's own library of this name wins over the package's. */
const isReplaceable = ({ key, parts }: LibraryName): boolean =>
  ["srfi", "scheme", "schwa"].includes(parts[0]) && !isInternal(key) && !FIXED_LIBRARIES.includes(key);

export class Program extends Libraries {
  readonly standard: StandardInstance;
  private started: Evaluator | undefined;

  /** The evaluator is started at the first procedural macro. */
  constructor(
    private readonly source: Source,
    private readonly options: ExpandOptions,
    private readonly startEvaluator: StartEvaluator,
  ) {
    const srfis = srfiFeatures(Object.keys(options.libraries.index.libraries));
    const includePaths = [folderOf(source.name), ...(options.includePaths ?? [])];
    super({ ...options, includePaths }, featuresWith([...srfis, ...(options.features ?? [])]));
    this.standard = new StandardInstance(options.libraries, this.cx, (name) => this.builtIn(name));
  }

  known(name: KnownName): Variable {
    return this.standard.known(name);
  }

  standardDefinition(variable: Variable): Core | undefined {
    return this.standard.definitionOf(variable);
  }

  linked(form: LinkedForm): Variable {
    return this.standard.linked(form);
  }

  evaluator(): Evaluator {
    return (this.started ??= this.startEvaluator(this));
  }

  /** `(scheme r5rs)` repeats the others, so it comes last of its kind. */
  publicKeys(): string[] {
    const rank = (key: string): number =>
      key === "(scheme r5rs)" ? 1 : REPORT_LIBRARIES.includes(key) ? 0 : isR6rsLibrary(key) ? 3 : 2;
    return this.standard.keys.filter((key) => !isInternal(key)).sort((a, b) => rank(a) - rank(b));
  }

  exporters(name: string): { library: string; meaning: Meaning }[] {
    return this.publicKeys().flatMap((library) => {
      const meaning = this.standard.library(library)?.get(name);
      return meaning === undefined ? [] : [{ library, meaning }];
    });
  }

  protected pathsOf(name: LibraryName): string[] {
    const [folder, files] = [folderOf(this.source.name), filesFor(name)];
    const own = this.sources.candidates(folder, ...files);
    if (this.standard.keys.includes(name.key) || this.sources.exists(own)) return own;
    const packages = this.options.files.packageFolders?.(folder) ?? [];
    return [...own, ...packages.flatMap((base) => files.map((file) => joinPath(base, file)))];
  }

  protected ready(name: LibraryName): Exports | undefined {
    if (isInternal(name.key) && !this.options.internal) return undefined;
    if (name.key === PRIMITIVES_LIBRARY) return this.primitives();
    if (isReplaceable(name) && this.sources.openLibrary(this.pathsOf(name))) return undefined;
    return this.standard.library(name.key);
  }

  protected suggestion({ key, parts }: LibraryName): string | undefined {
    if (isInternal(key)) return "it is private to the standard libraries";
    if (key === "(chezscheme)" || key === "(scheme)")
      return "Chez's own library is not provided: import (rnrs), and for its other names see docs/r6rs.md";
    const near =
      parts[0] === "srfi" ? undefined : closest(key, [...this.declared.keys(), ...this.publicKeys()]);
    return near && `did you mean ${near}?`;
  }

  expandMain(): MainFile {
    const { imports, libraries, body, namespace } = this.outline(this.sources.read(this.source));
    if (!imports.map((form) => this.import(form, namespace)).every(Boolean) && !this.cx.isLenient)
      throw new BadForm();
    const isTextbook = this.loaded.has(SICP_LIBRARY) && !namespace.imports.has("define");
    if (imports.length === 0 || isTextbook) this.makeScript(namespace);
    const last = imports.length + body.length === 0 ? libraries.at(-1) : undefined;
    const library = last && { name: last.name.key, exports: variablesOf(this.load(last.name)) };
    const loader = new Loader(this, namespace, this.options);
    const isScript = namespace.kind === "script";
    const replace = isScript && this.options.staticLoad ? loader.replace : undefined;
    const bindings = expandTopLevel(this.cx, body, isScript, replace);
    return {
      namespace,
      bindings,
      loads: loader.loads,
      libraries: libraries.map(({ name }) => name),
      library,
    };
  }

  /** Makes a program behave as if it were typed into a REPL. */
  private makeScript(namespace: Namespace): void {
    namespace.kind = "script";
    for (const key of [...REPORT_LIBRARIES, SYNTAX_LIBRARY]) {
      for (const [name, meaning] of this.standard.library(key) ?? []) {
        if (!namespace.imports.has(name))
          namespace.imports.set(name, { meaning, yields: key === SYNTAX_LIBRARY });
      }
    }
  }

  /** Separates the declarations that start a file from its code. */
  private outline(forms: readonly Form[]): {
    imports: Syntax[];
    libraries: Declared[];
    body: Syntax[];
    namespace: Namespace;
  } {
    const { cx } = this;
    const namespace = new Namespace("program");
    const imports: Syntax[] = [];
    const libraries: Declared[] = [];
    const stack = forms.map((form) => fromForm(form, namespace)).reverse();
    const body: Syntax[] = [];
    for (let form = stack.pop(); form !== undefined; form = stack.pop()) {
      const keyword = body.length === 0 ? headText(form) : undefined;
      if (keyword === "import") {
        imports.push(form);
      } else if (isLibraryKeyword(keyword)) {
        const own = new Namespace("library");
        libraries.push(this.declareHere(this.declare(moveTo(form, own), own)));
      } else if (keyword === "cond-expand") {
        // Portable programs choose their imports this way.
        for (const item of chooseClause(cx, form).reverse()) stack.push(item);
      } else {
        body.push(form);
      }
    }
    return { imports, libraries, body, namespace };
  }

  private declareHere(library: Declared): Declared {
    const { key, syntax } = library.name;
    const earlier = this.declared.get(key);
    if (earlier !== undefined) {
      this.cx.fail("duplicate-library", syntax, `the library ${key} is defined twice`, {
        notes: [{ span: earlier.name.syntax.span, message: "it was first defined here" }],
      });
    }
    if (!isReplaceable(library.name) && (isInternal(key) || this.standard.library(key) !== undefined)) {
      this.cx.fail(
        "duplicate-library",
        syntax,
        `${key} is a standard library, so it cannot be defined again`,
      );
    }
    this.declared.set(key, library);
    return library;
  }
}
