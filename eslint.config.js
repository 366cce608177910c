import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import { defineConfig, includeIgnoreFile } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders of src, from the bottom up. Each may import only those before it. */
const LAYERS = [
  "base",
  "abi",
  "prims",
  "ir",
  "reader",
  "format",
  "expander",
  "libraries",
  "evaluator",
  "link",
  "lint",
  "lower",
  "optimize",
  "flow",
  "closure",
  "machine",
  "codegen",
  "driver",
  "analysis",
  "cli",
  "bundlers",
  "vite",
];

/** The folders that may import the host. */
const RUN_MODULES = ["evaluator", "driver", "cli"];

/** Everything else runs in a browser too. */
const NODE_FILES = [
  "src/{cli,bundlers,vite}/**",
  "src/driver/node*.ts",
  "src/driver/prebuild.ts",
  "src/host/node/**",
];

const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names.join("|")})/`, message });

function forbiddenImports(folder) {
  const patterns = [{ regex: "^(\\.\\./)+index\\.js$", message: "Import the module itself." }];
  if (folder === "host") {
    const compiler = LAYERS.filter((layer) => layer !== "abi");
    patterns.push(folders(compiler, "The host imports nothing of the compiler but abi."));
  } else if (folder !== LAYERS.at(-1)) {
    const above = [
      ...LAYERS.slice(LAYERS.indexOf(folder) + 1),
      ...(RUN_MODULES.includes(folder) ? [] : ["host"]),
    ];
    patterns.push(folders(above, `Imports go down: ${LAYERS.join(" < ")}.`));
  }
  if (folder !== "codegen") patterns.push({ regex: "^binaryen$", message: "Only codegen imports Binaryen." });
  return patterns;
}

/** `no-restricted-imports` doesn't see `import()`, so each pattern is also given as a selector. */
function forbid(patterns) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression > Literal[value=/${regex.replaceAll("/", "\\x2f")}/]`,
    message,
  }));
  return { "no-restricted-imports": ["error", { patterns }], "no-restricted-syntax": ["error", ...dynamic] };
}

const NO_NODE = { regex: "^node:", message: "This file has to run in a browser too." };

export default defineConfig(
  includeIgnoreFile(fileURLToPath(new URL(".gitignore", import.meta.url))),
  { ignores: ["test/embed/released"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: {
      globals: { process: "readonly", console: "readonly", URL: "readonly", WebAssembly: "readonly" },
    },
    rules: {
      eqeqeq: "error",
      "no-control-regex": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{src,playground}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  { files: ["templates/web/**"], languageOptions: { globals: { document: "readonly" } } },
  { files: ["playground/src/**"], rules: forbid([NO_NODE]) },
  [...LAYERS, "host"].flatMap((folder) => [
    { files: [`src/${folder}/**`], rules: forbid(forbiddenImports(folder)) },
    {
      files: [`src/${folder}/**`],
      ignores: NODE_FILES,
      rules: forbid([...forbiddenImports(folder), NO_NODE]),
    },
  ]),
);
