/**
 * What objects may hold. All pairs share two cells; each record type has a cell for each field, which its
 * descendants use too; and the vectors, boxes and multiple values of each allocation site have cells of
 * their own until they escape. A record whose type was made at run time counts as one of its nearest static
 * ancestor, whose fields are then all in the common cell.
 */
import { memo } from "../base/maps.js";
import { recordTypeOf, type Atom, type Prim } from "../ir/anf.js";
import type { Literal, RecordType } from "../prims/literal.js";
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

  /** The result of a primitive that reads or writes objects, or undefined for any other. */
  apply(node: Prim, types: readonly Type[], task: Task): Type | undefined {
    const { prim, args } = node;
    const [a, b, c] = types;
    const read = (cells: readonly Cell[]): Type =>
      cells.reduce((type, cell) => merge(type, cell.read(task)), T.NOTHING);
    const write = (cells: readonly Cell[], type: Type): Type => {
      for (const cell of cells) cell.add(type);
      return prim.type;
    };
    const exactly = fixnums(types.length, types.length);
    const length = (kind: number): Type => {
      if (a.kinds & kind) return T.LENGTH;
      return read(a.shapes.flatMap((shape) => (shape.kind === kind ? (shape as Container).size : [])));
    };
    const field = (): Cell =>
      this.recordShape(args[2])?.parts[indexOf(args[1]) ?? 0] ?? this.commonTo(Kind.RECORD);
    const global = (): Cell =>
      memo(this.globals, args[0].kind === "const" && args[0].value, () => new Cell());
    switch (prim.name) {
      case "%cons":
        this.car.add(a);
        return write([this.cdr], b);
      case "%car":
        return mayBe(a, Kind.PAIR) ? this.car.read(task) : T.NOTHING;
      case "%cdr":
        return mayBe(a, Kind.PAIR) ? this.cdr.read(task) : T.NOTHING;
      case "%set-car!":
        return write([this.car], b);
      case "%set-cdr!":
        return write([this.cdr], b);
      case "%static-symbols":
        this.list([typeOf(Kind.SYMBOL)]);
        return LIST;

      case "%box":
        return this.make(node, Kind.BOX, 1, exactly, types);
      case "%unbox":
        return read(this.cells(a, Kind.BOX));
      case "%set-box!":
        return write(this.cells(a, Kind.BOX), b);
      case "%make-weak-box":
        return write([this.commonTo(Kind.WEAK_BOX)], a);
      case "%make-ephemeron":
        this.commonTo(Kind.WEAK_BOX).add(b);
        return write([this.commonTo(Kind.WEAK_BOX)], a);
      case "%ephemeron-key":
      case "%ephemeron-datum":
      case "%weak-box-ref":
        return orFalse(this.commonTo(Kind.WEAK_BOX).read(task));
      case "%global-ref":
        return global().read(task);
      case "%global-set!":
        return write([global()], b);

      case "%vector":
        return this.make(node, Kind.VECTOR, 1, exactly, types);
      case "%make-vector":
        return orFalse(this.make(node, Kind.VECTOR, 1, restrict(a, Kind.FIXNUM), [b]));
      case "%vector-length":
        return length(Kind.VECTOR);
      case "%vector-ref":
        return read(this.cells(a, Kind.VECTOR));
      case "%vector-set!":
      case "%vector-fill!":
        return write(this.cells(a, Kind.VECTOR), types[types.length - 1]);
      case "%vector-copy!":
        return write(this.cells(a, Kind.VECTOR), read(this.cells(c, Kind.VECTOR)));

      case "%values":
        return this.make(node, Kind.VALUES, types.length, exactly, types);
      case "%values-length":
        return length(Kind.VALUES);
      case "%values-ref":
        return read(this.cells(a, Kind.VALUES, indexOf(args[1])));
      case "%values-set!":
        return write(this.cells(a, Kind.VALUES), c);

      case "%record": {
        const shape = this.recordShape(args[0]);
        types.slice(1).forEach((type, i) => (shape?.parts[i] ?? this.commonTo(Kind.RECORD)).add(type));
        return shape ? ofShape(shape) : prim.type;
      }
      case "%make-record":
        return write([this.commonTo(Kind.RECORD)], T.FALSE);
      case "%field-ref":
        return field().read(task);
      case "%field-set!":
        return write([field()], types[3]);
      case "%record-type-description":
        this.list([typeOf(Kind.SYMBOL | Kind.FALSE | Kind.TRUE)]);
        return LIST;
      case "%record-set!":
      case "%any-record-set!":
        return write([this.commonTo(Kind.RECORD)], c);
      case "%record-ref":
        if (!(a.kinds & Kind.RECORD)) return read(this.cells(a, Kind.RECORD));
        this.waiting?.forEach((share) => share());
        this.waiting = undefined;
        return read([...this.cells(a, Kind.RECORD), this.anyField]);
      default:
        return undefined;
    }
  }
}
