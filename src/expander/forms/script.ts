/**
 * What a script, which is a program without `import`, does with names that it does not define. The expander
 * only notes the nodes. `src/link/script.ts` settles what they mean once the whole program is known.
 */
import { memo } from "../../base/maps.js";
import type { Core, TopLevelBinding, Variable } from "../../ir/core.js";
import type { Identifier, Name } from "../syntax/syntax.js";

export interface ScriptForm extends TopLevelBinding {
  readonly hasErrors: boolean;
}

export class ScriptNames {
  /** The references to the standard variables that it sees, and the assignments of them. */
  readonly standardUses = new Map<Core, Identifier>();
  /** Those that it assigns. It gets a copy of each, so that the libraries don't notice. */
  readonly copies = new Map<Name, { readonly copy: Variable; readonly original: Variable }>();
  /** The uses of names that nothing defines. An assignment is a `begin` of its value and the unbound name. */
  readonly unboundUses = new Map<Core, Identifier>();
  /** Its top-level variables, each with its name unless a macro made it private. */
  readonly variables = new Map<Variable, Name | undefined>();
  private readonly named = new Map<Name, Variable>();

  /** Expands the forms above the one at hand, whose definitions a transformer may use. */
  formsAbove: () => readonly ScriptForm[] = () => [];
  /** Whether more definitions may yet be found. Only a procedural macro has code expanded so early. */
  isScanning = false;
  /** The names that were unbound then, which are mistakes if they stay so. */
  readonly unsettled: { readonly id: Identifier; readonly isAssigned: boolean }[] = [];

  isUnsettled({ node }: Identifier): boolean {
    return this.isScanning && node.namespace.kind === "script";
  }

  /** The variable that a definition of this name has, or would have. */
  variableNamed(name: Name): Variable {
    const variable = memo(this.named, name, () => ({ name: name.text }));
    this.variables.set(variable, name);
    return variable;
  }

  copyOf(name: Name, original: Variable): Variable {
    return memo(this.copies, name, () => ({ copy: { name: name.text }, original })).copy;
  }
}
