/** All that the compiler asks of a file system, so that it also runs where there is none. */
export interface Files {
  /** The content of a file, or `undefined` if there is no such file. */
  read(path: string): Uint8Array | undefined;
  /** A file that the package's build left in `dist/assets`. */
  asset(name: string): Uint8Array;
  /** The folders of the Scheme libraries in the npm packages that code in this folder depends on. */
  packageFolders?(folder: string): readonly string[];
  /** The way from the folder of one file to another file, with `/` between its parts. */
  pathFrom?(from: string, to: string): string;
}
