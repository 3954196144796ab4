// Uses the tour in Jupyter Notebook as a person would, and takes screenshots.
// Arguments: the server's URL and token, the path of Chromium, a folder for the pictures.
import assert from "node:assert/strict";
import { withPage } from "./browser.mjs";

const [baseUrl, token, executablePath, pictures] = process.argv.slice(2);

await withPage(executablePath, pictures, async (page, screenshot) => {
  const cells = page.locator(".code_cell");
  const idle = () => page.waitForFunction(() =>
    window.Jupyter?.notebook?.kernel?.is_connected() && Jupyter.notebook.kernel.info_reply.language_info &&
    document.querySelector(".kernel_idle_icon") && !document.querySelector(".code_cell.running"));

  async function menu(...names) {
    for (const name of names) await page.locator("#menus").getByText(name, { exact: true }).first().click();
  }

  // enter types code into a new last cell and runs it.
  async function enter(code) {
    await page.evaluate(() => Jupyter.notebook.insert_cell_at_bottom("code"));
    const cell = cells.last();
    await cell.locator(".CodeMirror").click();
    await page.keyboard.insertText(code);
    await page.keyboard.press("Control+Enter");
    return cell;
  }

  await page.goto(`${baseUrl}notebooks/tour.ipynb?token=${token}`);
  await idle();
  await page.evaluate(() => Jupyter.notebook.clear_all_output());
  assert.equal(await page.locator(".output_area").count(), 0);
  await menu("Cell", "Run All");
  await cells.last().locator(".input_prompt", { hasText: /\d/ }).waitFor();
  await idle();
  assert.deepEqual(await page.locator(".output_error").allInnerTexts(), []);
  await page.locator(".cell").first().scrollIntoViewIfNeeded();
  await screenshot("1-tour");

  const plotting = await cells.filter({ hasText: /plot\s(scatter|cactus|paper)/ }).all();
  assert.ok(plotting.length > 0);
  for (const [i, cell] of plotting.entries()) {
    const chart = cell.locator(".output img").first();
    await chart.scrollIntoViewIfNeeded();
    const { width, height } = await chart.boundingBox();
    assert.ok(width > 200 && height > 150, `the chart measures ${width} by ${height}`);
    await screenshot(`2-chart-${i}`);
  }

  const long = await enter(process.env.LONG_CHECK);
  // Each update replaces the progress display, so it is the cell that is scrolled to.
  await long.locator(".output_area", { hasText: "markings/s" }).waitFor();
  await long.scrollIntoViewIfNeeded();
  await screenshot("3-progress");
  await menu("Kernel", "Interrupt");
  await long.locator(".output_error", { hasText: "Interrupt" }).scrollIntoViewIfNeeded();
  await idle();
  await screenshot("4-interrupted");

  await page.evaluate(() => Jupyter.notebook.events.one("kernel_ready.Kernel", () => (window.restarted = true)));
  await menu("Kernel", "Restart");
  await page.locator(".modal-footer").getByText("Restart", { exact: true }).click();
  await page.waitForFunction(() => window.restarted);
  await idle();
  const afresh = await enter("net names\npl {<script>alert(1)</script>} (1)\ntr t {<script>alert(1)</script>} -> p");
  await afresh.locator(".input_prompt", { hasText: "[1]" }).waitFor();
  const check = await enter('check G "<script>alert(1)</script>"');
  await check.locator(".output_area", { hasText: "FALSE" }).scrollIntoViewIfNeeded();
  assert.match(await check.locator(".output").innerText(), /<script>alert\(1\)<\/script>/);
  await screenshot("5-restarted");
});
