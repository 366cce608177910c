/** Finds, expands and instantiates libraries, each once. */
import { writeDatum } from "../base/write.js";
import { BadForm, type Evaluator, type Surroundings } from "../expander/context.js";
import { Expander } from "../expander/forms/expressions.js";
import { expandTopLevel } from "../expander/forms/top-level.js";
import { didYouMean } from "../expander/hints/spelling.js";
import { CORE_FORMS, type CoreFormName, type LinkedForm } from "../expander/syntax/core-forms.js";
import { properItems } from "../expander/syntax/operands.js";
import { quoted } from "../expander/syntax/show.js";
import {
  fromForm,
  headText,
  Namespace,
  type Identifier,
  type Meaning,
  type Syntax,
} from "../expander/syntax/syntax.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import { isR6rsLibrary, PRIMITIVES_LIBRARY, type KnownName } from "../ir/known.js";
import { primitiveNames, type PrimName } from "../prims/table.js";
import { contentsOf, exportedNames, isLibraryKeyword } from "./declarations.js";
import { addImports, importSet, type Exports } from "./imports.js";
import { JsImports } from "./js-imports.js";
import { libraryName, matchesVersion, srfiNameOf, versionNumbers, type LibraryName } from "./names.js";
import { Sources, type SourceOptions } from "./sources.js";

export const REPORT_LIBRARIES = [
  ...["base", "case-lambda", "char", "complex", "cxr", "eval", "file", "inexact", "lazy", "load"],
  ...["process-context", "read", "repl", "time", "write", "r5rs"],
].map((name) => `(scheme ${name})`);

export const isInternal = (key: string): boolean =>
  key === PRIMITIVES_LIBRARY || key.startsWith("(schwa internal ");

/** A `define-library` or `library` form, read as syntax of the library's own namespace. */
export interface Declared {
  readonly name: LibraryName;
  readonly version: readonly bigint[];
  readonly form: Syntax;
  readonly namespace: Namespace;
}

export interface LibraryBody {
  readonly key: string;
  readonly bindings: readonly TopLevelBinding[];
  readonly hasErrors: boolean;
}

/** What compiling a program and prebuilding the standard libraries have in common. */
export abstract class Libraries implements Surroundings {
  readonly cx = new Expander(this);
  readonly sources: Sources;
  /** The top levels of the libraries so far, in the order of instantiation. */
  readonly bindings: TopLevelBinding[] = [];
  /** The same by library, with those that have errors. */
  readonly bodies: LibraryBody[] = [];
  /** A library that could not be loaded is here too, so that it is reported once. */
  readonly loaded = new Map<string, Exports | undefined>();
  readonly declared = new Map<string, Declared>();
  private readonly jsImports = new JsImports(this.cx, this.bindings);
  private readonly loading: LibraryName[] = [];
  private readonly versions = new Map<string, readonly bigint[]>();
  private readonly builtIns = new Map<string, Meaning>();

  constructor(
    options: SourceOptions,
    readonly features: readonly string[],
  ) {
    this.sources = new Sources(this.cx, options);
  }

  abstract known(name: KnownName, at: Syntax): Variable;
  importsR6rs(): boolean {
    return [...this.loaded.keys()].some(isR6rsLibrary);
  }

  abstract standardDefinition(variable: Variable): Core | undefined;
  abstract linked(form: LinkedForm): Variable;
  abstract exporters(name: string): { library: string; meaning: Meaning }[];
  abstract evaluator(at: Syntax): Evaluator;
  /** The files that may hold a library. */
  protected abstract pathsOf(name: LibraryName): string[];
  /** A library that needs no expanding. */
  protected abstract ready(name: LibraryName): Exports | undefined;
  protected abstract suggestion(name: LibraryName): string | undefined;

  /** A core form or a primitive. Meanings are compared by identity, so each is made once. */
  builtIn(name: string): Meaning {
    let meaning = this.builtIns.get(name);
    meaning ??=
      name in CORE_FORMS
        ? { kind: "form", name: name as CoreFormName }
        : { kind: "primitive", name: name as PrimName };
    this.builtIns.set(name, meaning);
    return meaning;
  }

  protected primitives(): Exports {
    return new Map(
      [...Object.keys(CORE_FORMS), ...primitiveNames()].map((name) => [name, this.builtIn(name)]),
    );
  }

  hasLibrary(syntax: Syntax): boolean {
    return this.has(libraryName(this.cx, syntax));
  }

  has(written: LibraryName): boolean {
    return this.exists(this.resolve(written));
  }

  private exists(name: LibraryName): boolean {
    return (
      this.declared.has(name.key) ||
      this.ready(name) !== undefined ||
      this.sources.openLibrary(this.pathsOf(name)) !== undefined
    );
  }

  /**
   * The name that a library is loaded under: SRFI 97's stand for those of R7RS. Such a library in a file of the user's
   * is passed over, since that is most often a copy which needs a part written for each Scheme.
   */
  resolve(name: LibraryName): LibraryName {
    const other = srfiNameOf(name);
    return other !== undefined && !this.declared.has(name.key) && this.exists(other) ? other : name;
  }

  include(form: Syntax, foldCase: boolean): Syntax[] {
    return this.sources.include(form, foldCase);
  }

  /** Carries out an `import` declaration, and tells whether all its libraries were there. */
  import(form: Syntax, namespace: Namespace): boolean {
    const { cx } = this;
    const sets = cx.attempt(() => properItems(cx, form, "this `import`").slice(1));
    if (sets?.length === 0) cx.error("malformed-form", form, "this `import` names no library");
    let complete = sets !== undefined && sets.length > 0;
    for (const set of sets ?? []) {
      const names = cx.attempt(() =>
        importSet(cx, set, (inner) => this.jsImports.namesOf(inner) ?? this.load(libraryName(cx, inner))),
      );
      if (names === undefined) complete = false;
      else addImports(cx, namespace, names, set);
    }
    return complete;
  }

  declare(form: Syntax, namespace: Namespace): Declared {
    const { cx } = this;
    const what = `this \`${headText(form)}\``;
    const [, syntax] = properItems(cx, form, what);
    if (syntax === undefined) cx.fail("malformed-form", form, `${what} is missing a name`);
    const name = libraryName(cx, syntax);
    if (versionNumbers(name.version) === undefined)
      cx.fail("malformed-library-name", syntax, "a library's version is a list of natural numbers");
    return {
      name: { ...name, version: undefined },
      version: versionNumbers(name.version) ?? [],
      form,
      namespace,
    };
  }

  load(written: LibraryName): Exports {
    const name = this.resolve(written);
    const exports = this.instantiate(name);
    const version = isR6rsLibrary(name.key) ? [6n] : (this.versions.get(name.key) ?? []);
    const matches = name.version === undefined || matchesVersion(name.version, version);
    if (matches) return exports;
    const wanted = writeDatum(name.version ?? false);
    const problem =
      matches === undefined
        ? "is not a version reference"
        : `does not take its version (${version.join(" ")})`;
    return this.cx.fail("wrong-version", name.syntax, `${name.key} cannot be imported: ${wanted} ${problem}`);
  }

  private instantiate(name: LibraryName): Exports {
    const { key } = name;
    const start = this.loading.findIndex((other) => other.key === key);
    if (start >= 0) {
      const chain = [...this.loading.slice(start), name].map((link) => link.key);
      this.cx.fail(
        "library-cycle",
        name.syntax,
        `libraries import each other in a cycle: ${chain.join(" → ")}`,
        {
          hint: "move what they share into a library of its own",
        },
      );
    }
    if (!this.loaded.has(key)) {
      this.loaded.set(key, undefined);
      this.loading.push(name);
      try {
        const declared = this.declared.get(key);
        this.loaded.set(
          key,
          (declared ? undefined : this.ready(name)) ?? this.expand(declared ?? this.find(name)),
        );
      } finally {
        this.loading.pop();
      }
    }
    const exports = this.loaded.get(key);
    if (exports === undefined) throw new BadForm();
    return exports;
  }

  private find(name: LibraryName): Declared {
    const { cx } = this;
    const paths = this.pathsOf(name);
    const source = this.sources.openLibrary(paths);
    if (source === undefined) {
      return cx.fail("missing-library", name.syntax, `cannot find the library ${name.key}`, {
        notes: [
          {
            message: `looked for ${paths.filter((path) => path.endsWith(".sld")).join(", ")}, and likewise .sls, .ss and .scm`,
          },
        ],
        hint: this.suggestion(name) ?? "add the folder that holds it to the library path with -I",
      });
    }
    const libraries = this.sources.read(source).map((item) => {
      const namespace = new Namespace("library");
      const form = fromForm(item, namespace);
      if (!isLibraryKeyword(headText(form))) {
        cx.fail("not-a-library", form, "a library's file may hold only `define-library` or `library` forms");
      }
      return this.declare(form, namespace);
    });
    const found = libraries.find((library) => library.name.key === name.key);
    for (const other of libraries) {
      if (found && other !== found && !this.declared.has(other.name.key))
        this.declared.set(other.name.key, other);
    }
    return (
      found ??
      cx.fail("wrong-library", name.syntax, `${source.name} does not define the library ${name.key}`, {
        notes: libraries
          .slice(0, 1)
          .map((other) => ({ span: other.name.syntax.span, message: "it defines this" })),
      })
    );
  }

  protected expand({ name, version, form, namespace }: Declared): Exports {
    const { cx } = this;
    this.versions.set(name.key, version);
    let complete = true;
    const { exports, body } = contentsOf(
      cx,
      form,
      (item) => (complete = this.import(item, namespace) && complete),
    );
    // With an import missing, the body would give an error for every name that it was to supply.
    if (!complete && !cx.isLenient) throw new BadForm();
    const { errorCount } = cx;
    const bindings = expandTopLevel(cx, body);
    const hasErrors = cx.errorCount > errorCount;
    this.bodies.push({ key: name.key, bindings, hasErrors });
    if (!hasErrors) for (const binding of bindings) this.bindings.push(binding);
    return this.exportsOf(
      exports.flatMap((spec) => cx.attempt(() => exportedNames(cx, spec)) ?? []),
      namespace,
    );
  }

  private exportsOf(names: readonly [Identifier, Identifier][], namespace: Namespace): Exports {
    const { cx } = this;
    const exports = new Map<string, Meaning>();
    const { time } = cx;
    cx.time = cx.formCount;
    for (const [inner, outer] of names) {
      cx.attempt(() => {
        const meaning = cx.resolve(inner) ?? { kind: "broken" };
        if ((exports.get(outer.node.text) ?? meaning) !== meaning) {
          cx.fail("export-conflict", outer, `${quoted(outer)} is exported twice, with different meanings`);
        }
        exports.set(outer.node.text, meaning);
        cx.observer?.used?.(inner, meaning);
        if (outer !== inner) cx.observer?.renamed?.(outer, meaning);
        if (cx.resolve(inner) !== undefined) return;
        const defined = [...namespace.names.values()].filter((name) => name.definitions.all.length > 0);
        const hint = didYouMean(inner.node.text, [
          ...defined.map(({ text }) => text),
          ...namespace.imports.keys(),
        ]);
        const message = `${quoted(inner)} is exported, but the library neither defines nor imports it`;
        cx.error("unbound-export", inner, message, hint === undefined ? {} : { hint });
      });
    }
    cx.time = time;
    return exports;
  }
}
