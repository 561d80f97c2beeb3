// Bundles the dashboard into the folder named on the command line.
import { cp } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const outdir = process.argv[2] ?? here("../build/web/dist");

await build({
  entryPoints: [
    { in: here("src/main.tsx"), out: "app" },
    { in: here("src/styles/index.css"), out: "app" },
  ],
  outdir,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["es2022"],
  logLevel: "warning",
});
await cp(here("public"), outdir, { recursive: true });
