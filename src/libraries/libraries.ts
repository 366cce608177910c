/** Finds, expands and instantiates libraries, each once. */
import { BadForm, type Surroundings, type Transformer } from "../expander/context.js";
import { chooseClause } from "../expander/forms/cond-expand.js";
import { Expander } from "../expander/forms/expressions.js";
import { expandTopLevel } from "../expander/forms/top-level.js";
import { didYouMean } from "../expander/hints/spelling.js";
import { CORE_FORMS, type CoreFormName, type LinkedForm } from "../expander/syntax/core-forms.js";
import { identifier, properItems } from "../expander/syntax/operands.js";
import { quoted, show } from "../expander/syntax/show.js";
import {
  fromForm,
  headText,
  isIdentifier,
  itemsOf,
  Namespace,
  type Identifier,
  type Meaning,
  type Syntax,
} from "../expander/syntax/syntax.js";
import type { Core, TopLevelBinding, Variable } from "../ir/core.js";
import { isR6rsLibrary, PRIMITIVES_LIBRARY, type KnownName } from "../ir/known.js";
import { primitiveNames } from "../prims/table.js";
import { addImports, importSet, libraryName, type Exports, type LibraryName } from "./imports.js";
import { Sources, type SourceOptions } from "./sources.js";

export const REPORT_LIBRARIES = [
  ...["base", "case-lambda", "char", "complex", "cxr", "eval", "file", "inexact", "lazy", "load"],
  ...["process-context", "read", "repl", "time", "write", "r5rs"],
].map((name) => `(scheme ${name})`);
const DECLARATIONS = "export import begin include include-ci include-library-declarations cond-expand".split(
  " ",
);

export const isInternal = (key: string): boolean =>
  key === PRIMITIVES_LIBRARY || key.startsWith("(schwa internal ");

/** A `define-library` form, read as syntax of the library's own namespace. */
export interface Declared {
  readonly name: LibraryName;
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
  private readonly loading: LibraryName[] = [];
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
  abstract evaluateTransformer(code: Core, keyword: Identifier, spec: Syntax): Transformer;
  /** The files that may hold a library. */
  protected abstract pathsOf(name: LibraryName): string[];
  /** A library that needs no expanding. */
  protected abstract ready(name: LibraryName): Exports | undefined;
  protected abstract suggestion(name: LibraryName): string | undefined;

  /** A core form or a primitive. Meanings are compared by identity, so each is made once. */
  builtIn(name: string): Meaning {
    let meaning = this.builtIns.get(name);
    meaning ??=
      name in CORE_FORMS ? { kind: "form", name: name as CoreFormName } : { kind: "primitive", name };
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

  has(name: LibraryName): boolean {
    return (
      this.declared.has(name.key) || this.ready(name) !== undefined || this.sources.exists(this.pathsOf(name))
    );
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
      const names = cx.attempt(() => importSet(cx, set, (name) => this.load(name)));
      if (names === undefined) complete = false;
      else addImports(cx, namespace, names, set);
    }
    return complete;
  }

  declare(form: Syntax, namespace: Namespace): Declared {
    const [, name] = properItems(this.cx, form, "this `define-library`");
    if (name === undefined) this.cx.fail("malformed-form", form, "this `define-library` is missing a name");
    return { name: libraryName(this.cx, name), form, namespace };
  }

  load(name: LibraryName): Exports {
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
    const source = this.sources.open(paths);
    if (source === undefined) {
      return cx.fail("missing-library", name.syntax, `cannot find the library ${name.key}`, {
        notes: paths.length === 0 ? [] : [{ message: `looked for ${paths.join(", ")}` }],
        hint: this.suggestion(name) ?? "add the folder that holds it to the library path with -I",
      });
    }
    const libraries = this.sources.read(source).map((item) => {
      const namespace = new Namespace("library");
      const form = fromForm(item, namespace);
      if (headText(form) !== "define-library") {
        cx.fail("not-a-library", form, `a library's file may hold only \`define-library\` forms`);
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

  protected expand({ name, form, namespace }: Declared): Exports {
    const { cx } = this;
    const stack = itemsOf(form).slice(2).reverse();
    const specs: Syntax[][] = [];
    const bodies: Syntax[][] = [];
    let complete = true;
    for (let item = stack.pop(); item !== undefined; item = stack.pop()) {
      const keyword = headText(item);
      if (keyword === undefined || !DECLARATIONS.includes(keyword)) {
        return cx.fail("malformed-form", item, `${quoted(item)} is not a library declaration`, {
          hint:
            didYouMean(keyword ?? "", DECLARATIONS) ?? "definitions and expressions go inside (begin ...)",
        });
      }
      const operands = properItems(cx, item, `this \`${keyword}\``).slice(1);
      if (keyword === "import") complete = this.import(item, namespace) && complete;
      else if (keyword === "export") specs.push(operands);
      else if (keyword === "begin") bodies.push(operands);
      else if (keyword === "include" || keyword === "include-ci")
        bodies.push(this.include(item, keyword !== "include"));
      else {
        const more = keyword === "cond-expand" ? chooseClause(cx, item) : this.include(item, false);
        for (const declaration of more.reverse()) stack.push(declaration);
      }
    }
    // With an import missing, the body would give an error for every name that it was to supply.
    if (!complete) throw new BadForm();
    const { errorCount } = cx;
    const bindings = expandTopLevel(cx, bodies.flat());
    const hasErrors = cx.errorCount > errorCount;
    this.bodies.push({ key: name.key, bindings, hasErrors });
    if (!hasErrors) for (const binding of bindings) this.bindings.push(binding);
    return this.exportsOf(specs.flat(), namespace);
  }

  private exportsOf(specs: readonly Syntax[], namespace: Namespace): Exports {
    const { cx } = this;
    const exports = new Map<string, Meaning>();
    const { time } = cx;
    cx.time = cx.formCount;
    for (const spec of specs) {
      cx.attempt(() => {
        const [inner, outer] = this.exportSpec(spec);
        const meaning = cx.resolve(inner) ?? { kind: "broken" };
        if ((exports.get(outer.node.text) ?? meaning) !== meaning) {
          cx.fail("export-conflict", outer, `${quoted(outer)} is exported twice, with different meanings`);
        }
        exports.set(outer.node.text, meaning);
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

  private exportSpec(spec: Syntax): [Identifier, Identifier] {
    const { cx } = this;
    if (isIdentifier(spec)) return [spec, spec];
    const parts = headText(spec) === "rename" ? properItems(cx, spec, "a renaming") : [];
    if (parts.length !== 3) {
      cx.fail(
        "malformed-form",
        spec,
        `an export is a name or (rename inner outer), but this is \`${show(spec)}\``,
      );
    }
    return [identifier(cx, parts[1], "an exported name"), identifier(cx, parts[2], "an exported name")];
  }
}
