/**
 * What objects may hold. All pairs share two cells; each record type has a cell for each field, which its
 * descendants use too; and the vectors, boxes and multiple values of each allocation site have cells of
 * their own until they escape. A record whose type was made at run time counts as one of its nearest static
 * ancestor, whose fields are then all in the common cell.
 */
import { assertNever } from "../base/assert.js";
import { memo } from "../base/maps.js";
import { recordTypeOf, type Atom, type Prim } from "../ir/anf.js";
import type { Literal, RecordType } from "../prims/literal.js";
import type { HeapUse, Part } from "../prims/primitive.js";
import {
  fixnums,
  Kind,
  mayBe,
  ofShape,
  orFalse,
  restrict,
  T,
  typeOf,
  typeOfLiteral,
  type Type,
} from "../prims/types.js";
import { Cell, merge, type Escapable, type Task } from "./cells.js";
import { evident } from "./evidence.js";

export const LIST = typeOf(Kind.PAIR | Kind.NULL);

interface Container extends Escapable {
  /** One cell for all the elements, or one for each. */
  readonly parts: Cell[];
  readonly size: Cell;
}

const indexOf = (atom: Atom): number | undefined =>
  atom.kind === "const" && typeof atom.value === "bigint" ? Number(atom.value) : undefined;

type Made = Extract<HeapUse, { makes: unknown }>["makes"];

const KINDS = {
  box: Kind.BOX,
  vector: Kind.VECTOR,
  values: Kind.VALUES,
  "weak box": Kind.WEAK_BOX,
  record: Kind.RECORD,
};

function read(cells: readonly Cell[], task: Task): Type {
  let type = T.NOTHING;
  for (const cell of cells) type = merge(type, cell.read(task));
  return type;
}

export class Heap {
  readonly car = new Cell();
  private readonly cdr = new Cell();
  /** By kind, what the escaped containers hold, and the records whose types are made at run time. */
  private readonly common = new Map<number, Cell>();
  private readonly containers = new Map<object, Container>();
  private readonly globals = new Map<Literal, Cell>();
  private readonly literals = new Set<Literal>();
  /** What the escaped records hold. It is filled only once some code looks into records of any type. */
  private readonly anyField = new Cell();
  private waiting: (() => void)[] | undefined = [];

  constructor(private readonly spawn: (work: (task: Task) => void) => void) {}

  private commonTo(kind: number): Cell {
    return memo(this.common, kind, () => new Cell());
  }

  /** `given` supplies the parts that it has in common with others. */
  private container(key: object, kind: number, count: number, given?: () => Cell[]): Container {
    return memo(this.containers, key, () => {
      const parts = given?.() ?? [];
      while (parts.length < count) parts.push(new Cell());
      const common = this.commonTo(kind);
      // Fields are written only by code that names their type, so they take nothing from the common cell.
      const onEscape = (): void => {
        const share = (): void =>
          this.spawn((task) => {
            for (const part of parts) (kind === Kind.RECORD ? this.anyField : common).add(part.read(task));
            if (kind === Kind.VECTOR || kind === Kind.BOX) parts[0].add(common.read(task));
          });
        if (kind === Kind.RECORD && this.waiting) this.waiting.push(share);
        else share();
      };
      return { kind, parts, size: new Cell(), escaped: false, onEscape };
    });
  }

  shapeOf(type: RecordType): Container {
    return this.container(type, Kind.RECORD, type.fieldCount, () => {
      if (type.shared) return Array<Cell>(type.fieldCount + 1).fill(this.commonTo(Kind.RECORD));
      const parent = type.extension?.parent;
      return parent ? this.shapeOf(parent).parts.slice(0, parent.fieldCount) : [];
    });
  }

  private recordShape(atom: Atom): Container | undefined {
    const type = recordTypeOf(atom);
    return type && this.shapeOf(type);
  }

  /** Makes a list of such elements. */
  list(elements: readonly Type[]): Type {
    for (const element of elements) this.car.add(element);
    if (elements.length === 0) return typeOf(Kind.NULL);
    this.cdr.add(LIST);
    return typeOf(Kind.PAIR);
  }

  literal(root: Literal, inUserCode: boolean): Type {
    if (typeof root === "object" && (root.kind === "pair" || root.kind === "vector"))
      return this.compound(root, inUserCode);
    return typeOfLiteral(root);
  }

  private compound(root: Literal, inUserCode: boolean): Type {
    const pending: Literal[] = [];
    const typeOfPart = (value: Literal): Type => {
      if (typeof value !== "object") return inUserCode ? evident(typeOfLiteral(value)) : typeOfLiteral(value);
      if (value.kind !== "pair" && value.kind !== "vector") return typeOfLiteral(value);
      if (!this.literals.has(value)) pending.push(value);
      this.literals.add(value);
      return value.kind === "pair" ? typeOfLiteral(value) : ofShape(this.container(value, Kind.VECTOR, 1));
    };
    const type = typeOfPart(root);
    for (const value of pending) {
      if (typeof value === "object" && value.kind === "pair") {
        this.car.add(typeOfPart(value.car));
        this.cdr.add(typeOfPart(value.cdr));
      } else if (typeof value === "object" && value.kind === "vector") {
        const { parts, size } = this.container(value, Kind.VECTOR, 1);
        size.add(fixnums(value.items.length, value.items.length));
        parts[0].add(value.items.map(typeOfPart).reduce(merge, T.NOTHING));
      }
    }
    return type;
  }

  /** The cells that an element of such an object may be in. */
  private cells(object: Type, kind: number, index?: number): Cell[] {
    const cells = object.kinds & kind ? [this.commonTo(kind)] : [];
    for (const { kind: other, parts } of object.shapes as Container[]) {
      if (other === kind)
        cells.push(...(index === undefined || parts.length === 1 ? parts : parts.slice(index, index + 1)));
    }
    return cells;
  }

  private make(node: Prim, kind: number, count: number, length: Type, contents: readonly Type[]): Type {
    // `allocate` tries twice, at one site.
    const container = this.container(node.prim.allocates ? (node.site ?? node) : node, kind, count);
    container.size.add(length);
    contents.forEach((type, i) => container.parts[count === 1 ? 0 : i].add(type));
    return ofShape(container);
  }

  /** The cells that a primitive's first operands name. */
  private partOf(part: Part, { args }: Prim, object: Type): Cell[] {
    switch (part) {
      case "car":
      case "cdr":
        return mayBe(object, Kind.PAIR) ? [this[part]] : [];
      case "global":
        return [memo(this.globals, args[0].kind === "const" && args[0].value, () => new Cell())];
      case "box":
      case "vector":
        return this.cells(object, KINDS[part]);
      case "values":
        return this.cells(object, Kind.VALUES, indexOf(args[1]));
      case "field":
        return [this.recordShape(args[2])?.parts[indexOf(args[1]) ?? 0] ?? this.commonTo(Kind.RECORD)];
      case "weak box":
      case "record":
        return [this.commonTo(KINDS[part])];
    }
  }

  /** A record of any type may be read without naming it, but only one of a type made at run time written. */
  private anyFieldOf(record: Type): Cell[] {
    if (!(record.kinds & Kind.RECORD)) return this.cells(record, Kind.RECORD);
    this.waiting?.forEach((share) => share());
    this.waiting = undefined;
    return [...this.cells(record, Kind.RECORD), this.anyField];
  }

  private made(what: Made, node: Prim, types: readonly Type[]): Type {
    const [a, b] = types;
    const exactly = fixnums(types.length, types.length);
    switch (what) {
      case "pair":
        this.car.add(a);
        this.cdr.add(b);
        break;
      case "weak box":
        this.commonTo(Kind.WEAK_BOX).add(a);
        break;
      case "blank record":
        this.commonTo(Kind.RECORD).add(T.FALSE);
        break;
      case "box":
      case "vector":
        return this.make(node, KINDS[what], 1, exactly, types);
      case "filled vector":
        return orFalse(this.make(node, Kind.VECTOR, 1, restrict(a, Kind.FIXNUM), [b]));
      case "values":
        return this.make(node, Kind.VALUES, types.length, exactly, types);
      case "record": {
        const shape = this.recordShape(node.args[0]);
        types.slice(1).forEach((type, i) => (shape?.parts[i] ?? this.commonTo(Kind.RECORD)).add(type));
        if (shape) return ofShape(shape);
        break;
      }
      default:
        assertNever(what);
    }
    return node.prim.type;
  }

  /** The result of a primitive whose row speaks of the values in objects, or undefined for any other. */
  apply(node: Prim, types: readonly Type[], task: Task): Type | undefined {
    const { heap: use, type } = node.prim;
    if (use === undefined || use === "raw") return undefined;
    const [object] = types;
    if ("makes" in use) return this.made(use.makes, node, types);
    if ("loads" in use) {
      const part = use.loads;
      const loaded = read(
        part === "record" ? this.anyFieldOf(object) : this.partOf(part, node, object),
        task,
      );
      return part === "weak box" ? orFalse(loaded) : loaded;
    }
    if ("measures" in use) {
      const kind = KINDS[use.measures];
      if (object.kinds & kind) return T.LENGTH;
      return read(
        object.shapes.flatMap((shape) => (shape.kind === kind ? (shape as Container).size : [])),
        task,
      );
    }
    if ("lists" in use) {
      this.list([use.lists]);
      return LIST;
    }
    const [part, stored] =
      "stores" in use
        ? [use.stores, types[types.length - 1]]
        : [use.copies, read(this.cells(types[2], Kind.VECTOR), task)];
    for (const cell of this.partOf(part, node, object)) cell.add(stored);
    return type;
  }
}
