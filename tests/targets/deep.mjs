// Runs the WebAssembly module whose path is given on ever deeper input.
import assert from "node:assert";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
for (const depth of [10, 250, 5_000, 100_000]) {
  assert.equal(instance.exports.parses(depth), 1, `at depth ${depth}`);
}
