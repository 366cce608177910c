/** The part of WASI preview 1 that Schwa's modules import: the calls on folders, and those of `StreamWasi`. */
import { SystemError, type Folder, type System } from "./system.js";
import { call, encode, FILE_TYPES, RIGHTS, StreamWasi } from "./wasi-streams.js";

export { WASI_MODULE } from "./wasi-streams.js";

const OPEN_FLAGS = { create: 1, directory: 2, exclusive: 4, truncate: 8 };
const APPEND_FLAG = 1;
const FOLLOW_FLAG = 1;
const PRESTAT_BYTES = 8;
const FILESTAT_BYTES = 64;
const DIRENT = { bytes: 24, nameLength: 16 };

/** Gives a folder that has one of the optional methods. */
function able<Name extends keyof Folder>(folder: Folder, name: Name): Folder & Required<Pick<Folder, Name>> {
  if (folder[name] === undefined) throw new SystemError("ENOTSUP");
  return folder as Folder & Required<Pick<Folder, Name>>;
}

export class Wasi extends StreamWasi {
  constructor(system: System) {
    super(system);
    // A second name, ending in a backslash, tells the module to match paths that are written with those.
    const aliases = system.folders
      .filter(([, folder]) => folder.backslashes)
      .map(([name, folder]) => [`${name}\\`, folder] as const);
    for (const [name, folder] of [...system.folders, ...aliases])
      this.descriptors.push({ name: encode(name), folder });
  }

  override imports(): WebAssembly.ModuleImports {
    const changing = (method: "makeDirectory" | "removeDirectory") =>
      call((fd: number, path: number, length: number) =>
        able(this.preopen(fd).folder, method)[method](this.path(path, length)),
      );
    return {
      ...super.imports(),
      fd_prestat_get: call(this.describePreopen.bind(this)),
      fd_prestat_dir_name: call(this.namePreopen.bind(this)),
      fd_readdir: call(this.readDirectory.bind(this)),
      path_open: call(this.open.bind(this)),
      path_filestat_get: call(this.status.bind(this)),
      path_unlink_file: call(this.unlink.bind(this)),
      path_create_directory: changing("makeDirectory"),
      path_remove_directory: changing("removeDirectory"),
      path_rename: call(this.rename.bind(this)),
    };
  }

  private path(address: number, length: number): string {
    const bytes = this.bytes(address, length);
    if (length === 0) throw new SystemError("ENOENT");
    if (bytes.includes(0)) throw new SystemError("EINVAL");
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      throw new SystemError("EILSEQ");
    }
  }

  /** Paths start only from the preopened directories. */
  private preopen(fd: number): { name: Uint8Array; folder: Folder } {
    const descriptor = this.descriptor(fd);
    if (!("folder" in descriptor) || descriptor.name === undefined) throw new SystemError("EBADF");
    return { name: descriptor.name, folder: descriptor.folder };
  }

  private describePreopen(fd: number, prestatOut: number): void {
    const { name } = this.preopen(fd);
    this.clearedView(prestatOut, PRESTAT_BYTES).setUint32(4, name.length, true);
  }

  private namePreopen(fd: number, address: number, length: number): void {
    const { name } = this.preopen(fd);
    if (length < name.length) throw new SystemError("ENAMETOOLONG");
    this.bytes(address, name.length).set(name);
  }

  private open(
    fd: number,
    lookupFlags: number,
    path: number,
    pathLength: number,
    openFlags: number,
    rights: bigint,
    _inheritedRights: bigint,
    fdFlags: number,
    fdOut: number,
  ): void {
    const { folder } = this.preopen(fd);
    const result = this.view(fdOut, 4);
    const name = this.path(path, pathLength);
    const mode = {
      read: (rights & RIGHTS.read) !== 0n,
      write: (rights & RIGHTS.write) !== 0n,
      create: (openFlags & OPEN_FLAGS.create) !== 0,
      exclusive: (openFlags & OPEN_FLAGS.exclusive) !== 0,
      truncate: (openFlags & OPEN_FLAGS.truncate) !== 0,
      append: (fdFlags & APPEND_FLAG) !== 0,
      follow: (lookupFlags & FOLLOW_FLAG) !== 0,
    };
    const descriptor =
      (openFlags & OPEN_FLAGS.directory) === 0
        ? folder.open(name, mode)
        : { folder, entries: able(folder, "list").list(name) };
    // A closed standard stream's number is not reused, so a stray write cannot land in a file.
    const vacant = this.descriptors.indexOf(undefined, this.system.stdio.length);
    const opened = vacant < 0 ? this.descriptors.length : vacant;
    this.descriptors[opened] = descriptor;
    result.setUint32(0, opened, true);
  }

  private status(
    fd: number,
    lookupFlags: number,
    path: number,
    pathLength: number,
    filestatOut: number,
  ): void {
    const follow = (lookupFlags & FOLLOW_FLAG) !== 0;
    const { device, inode, type, links, size, accessed, modified, changed } = this.preopen(fd).folder.status(
      this.path(path, pathLength),
      follow,
    );
    const filestat = this.view(filestatOut, FILESTAT_BYTES);
    const fields = [device, inode, BigInt(FILE_TYPES[type]), links, size, accessed, modified, changed];
    fields.forEach((field, i) => filestat.setBigUint64(8 * i, field, true));
  }

  private unlink(fd: number, path: number, pathLength: number): void {
    this.preopen(fd).folder.unlink(this.path(path, pathLength));
  }

  private rename(
    fd: number,
    path: number,
    length: number,
    newFd: number,
    newPath: number,
    newLength: number,
  ): void {
    const target = this.preopen(newFd).folder;
    able(this.preopen(fd).folder, "rename").rename(
      this.path(path, length),
      target,
      this.path(newPath, newLength),
    );
  }

  /** A cookie is the index of an entry. The last entry is cut short if it does not fit, and none tells its type. */
  private readDirectory(fd: number, address: number, length: number, cookie: bigint, usedOut: number): void {
    const descriptor = this.descriptor(fd);
    if (!("folder" in descriptor) || descriptor.entries === undefined) throw new SystemError("EBADF");
    const buffer = this.bytes(address, length);
    let used = 0;
    for (let i = Number(BigInt.asUintN(64, cookie)); i < descriptor.entries.length && used < length; i++) {
      const name = encode(descriptor.entries[i]);
      const entry = new Uint8Array(DIRENT.bytes + name.length);
      const fields = new DataView(entry.buffer);
      fields.setBigUint64(0, BigInt(i + 1), true);
      fields.setUint32(DIRENT.nameLength, name.length, true);
      entry.set(name, DIRENT.bytes);
      buffer.set(entry.subarray(0, length - used), used);
      used = Math.min(length, used + entry.length);
    }
    this.storeWord(usedOut, used);
  }
}
