/** Fetches the files that the package's build made, for the workers. */
import { present } from "../../src/base/assert.js";
import { messageOf } from "./protocol.js";

const URLS = import.meta.glob<string>(["../../dist/assets/*", "!**/*.js"], {
  query: "?url",
  import: "default",
  eager: true,
});

export class DownloadError extends Error {}

export async function fetchAsset(name: string): Promise<Uint8Array<ArrayBuffer>> {
  const url = present(URLS[`../../dist/assets/${name}`], `asset ${name}`);
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    throw new DownloadError(`cannot download ${name}: ${messageOf(error)}`);
  }
}
