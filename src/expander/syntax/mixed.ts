/**
 * One step of a procedural macro may join templates from several libraries. Identifiers that it introduces with one
 * spelling can then bind one another, though they are names of different namespaces. So a binding that has the mark of
 * such a step is also filed under its spelling alone, here.
 */
import { isSubset, marksIn, newest, type Scope, type ScopeSet } from "./scopes.js";
import { Namespace, type Entry, type Identifier, type Name } from "./syntax.js";

export class MixedSteps {
  private readonly marks = new Set<Scope>();
  private readonly spellings = new Namespace("closed");

  add(mark: ScopeSet): void {
    this.marks.add(newest(mark));
  }

  /** The names under which a binding of this identifier is filed. */
  namesFor({ node, scopes }: Identifier): Name[] {
    const isMixed = this.marks.size > 0 && marksIn(scopes).some((mark) => this.marks.has(mark));
    return isMixed ? [node, this.spellings.name(node.text)] : [node];
  }

  /** The innermost of those bindings that an identifier refers to. */
  find({ node, scopes }: Identifier): Entry | undefined {
    const name = this.marks.size > 0 ? this.spellings.names.get(node.text) : undefined;
    if (name === undefined) return undefined;
    // A mark that came after the binding's own is no difference between the two.
    const binds = (entry: Entry): boolean => {
      if (!isSubset(entry.scopes, scopes)) return false;
      const own = marksIn(entry.scopes);
      return marksIn(scopes).filter((mark) => mark <= own[own.length - 1]).length === own.length;
    };
    for (let i = name.locals.length - 1; i >= -1; i--) {
      const entry = (name.locals[i] ?? name.definitions).candidates(scopes).findLast(binds);
      if (entry !== undefined) return entry;
    }
    return undefined;
  }
}
