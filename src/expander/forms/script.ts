/**
 * What a script, which is a program without `import`, does with names that it does not define. The expander
 * only notes the nodes. `src/link/script.ts` settles what they mean once the whole program is known.
 */
import { memo } from "../../base/maps.js";
import type { Core, Variable } from "../../ir/core.js";
import type { Name } from "../syntax/syntax.js";

export class ScriptNames {
  /** The references to the standard variables that it sees. */
  readonly standardUses = new Map<Core, Name>();
  /** Those that it assigns. It gets a copy of each, so that the libraries don't notice. */
  readonly copies = new Map<Name, { readonly copy: Variable; readonly original: Variable }>();
  /** The uses of names that nothing defines. An assignment is a `begin` of its value and the unbound name. */
  readonly unboundUses = new Map<Core, Name>();

  copyOf(name: Name, original: Variable): Variable {
    return memo(this.copies, name, () => ({ copy: { name: name.text }, original })).copy;
  }
}
