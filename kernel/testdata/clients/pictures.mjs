// Looks at pictures.ipynb as its receiver would: not trusted, in Jupyter Notebook and in JupyterLab's
// renderer, and as nbconvert's pictures.html. Both files are in the working folder.
// Arguments: the server's URL and token, the path of Chromium, a folder for the screenshots.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { withPage } from "./browser.mjs";

const [baseUrl, token, executablePath, pictures] = process.argv.slice(2);
const notebook = JSON.parse(readFileSync("pictures.ipynb", "utf8"));
const drawings = notebook.cells.filter(({ source }) => /^(show (net|graph|trace)|plot)/m.test([source].flat().join(""))).length;
assert.ok(drawings >= 4);

await withPage(executablePath, pictures, async (page, screenshot) => {
  // inspect wants each drawing whole, in proportion and within its output, and the text around them readable.
  async function inspect(name, outputs) {
    const images = page.locator(`${outputs} img`);
    await page.locator(outputs).getByText("goes on with").waitFor();
    assert.equal(await images.count(), drawings, `${name} lacks a drawing`);
    const sizes = await images.evaluateAll((all, outputs) => Promise.all(all.map(async (image) => {
      await image.decode();
      const box = image.getBoundingClientRect();
      const edge = Math.min(image.closest(outputs).getBoundingClientRect().right, document.documentElement.clientWidth);
      return {
        width: box.width, natural: image.naturalWidth, cutOff: box.right - edge,
        stretch: box.width / box.height / (image.naturalWidth / image.naturalHeight),
      };
    })), outputs);
    for (const size of sizes) {
      assert.ok(size.width > 200 && size.cutOff < 1 && Math.abs(size.stretch - 1) < 0.02, `${name}: ${JSON.stringify(size)}`);
    }
    assert.ok(sizes.some(({ width, natural }) => width < 0.9 * natural), `${name} had nothing to shrink`);

    // A verdict is white, and would vanish if a sanitizer took only its background.
    const verdict = page.locator(outputs).getByText("FALSE", { exact: true }).first();
    const colours = await verdict.evaluate((b) => [getComputedStyle(b).color, getComputedStyle(b).backgroundColor]);
    assert.notDeepEqual(colours, ["rgb(255, 255, 255)", "rgba(0, 0, 0, 0)"], name);
    assert.ok(await page.locator(outputs).getByText("initial marking only").isVisible(), name);
    assert.equal(await page.locator(outputs).getByText("changes", { exact: true }).count(), 1, `${name} repeats the table of the run`);
    await images.first().scrollIntoViewIfNeeded();
    await screenshot(name);
  }

  await page.goto(`${baseUrl}notebooks/pictures.ipynb?token=${token}`);
  await page.waitForFunction(() => window.Jupyter?.notebook?._fully_loaded);
  assert.equal(await page.evaluate(() => Jupyter.notebook.trusted), false);
  await inspect("notebook", ".output_subarea");
  // Python's colouring would make a keyword of "as", and an error of "$".
  await page.locator(".CodeMirror .cm-def", { hasText: "presets" }).first().waitFor();
  assert.deepEqual(await page.locator(".CodeMirror :is(.cm-keyword, .cm-error)").allInnerTexts(), []);
  assert.deepEqual(await page.locator(".CodeMirror .cm-comment").allInnerTexts(), ["# a comment"]);

  await page.goto(pathToFileURL("pictures.html").href);
  await inspect("nbconvert", ".jp-OutputArea-output");

  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL("lab.js", import.meta.url))], bundle: true, write: false, outdir: "lab",
    loader: { ".svg": "text" }, define: { global: "window", "process.env.NODE_ENV": '"production"' },
    banner: { js: "var process = { env: {}, argv: [], cwd: () => '/' };" },
  });
  await page.goto("about:blank");
  await page.addScriptTag({ content: outputFiles.find(({ path }) => path.endsWith(".js")).text });
  await page.addStyleTag({ content: outputFiles.find(({ path }) => path.endsWith(".css")).text });
  for (const trusted of [false, true]) {
    await page.evaluate(([notebook, trusted]) => showNotebook(notebook, trusted), [notebook, trusted]);
    await inspect(trusted ? "lab-trusted" : "lab", ".jp-OutputArea-output");
  }
});
