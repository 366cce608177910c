// Preloaded into the command, this makes it see Windows. Standard output and standard error are consoles whose
// code page is 1252, and the first SCHWA_TEST_BUSY renames fail as they do when the file is open elsewhere.
import { Buffer } from "node:buffer";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import tty from "node:tty";

Object.defineProperty(process, "platform", { value: "win32" });

const { fstatSync, renameSync, writeSync } = fs;
const isConsole = (fd) => fd === 1 || fd === 2;

tty.isatty = isConsole;
tty.WriteStream = function (fd) {
  this.write = (bytes) => writeSync(fd, bytes);
};
fs.fstatSync = (fd, ...rest) => (isConsole(fd) ? fs.statSync("/dev/null") : fstatSync(fd, ...rest));
fs.writeSync = (fd, bytes, ...rest) => {
  if (!isConsole(fd)) return writeSync(fd, bytes, ...rest);
  writeSync(fd, Buffer.from(bytes).toString("latin1"));
  return bytes.length;
};

let busy = Number(process.env.SCHWA_TEST_BUSY ?? 0);
fs.renameSync = (from, to) => {
  if (busy-- > 0)
    throw Object.assign(new Error("operation not permitted"), { code: "EPERM", syscall: "rename" });
  renameSync(from, to);
};

syncBuiltinESMExports();
