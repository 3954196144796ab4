// Starts Chromium with one page, which can reach no host but loopback.
import { chromium } from "playwright-core";

// withPage runs use, which takes screenshots by name into the folder pictures. A failure gets one too.
export async function withPage(executablePath, pictures, use) {
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  const page = await browser.newPage({ viewport: { width: 1200, height: 1000 } });
  page.setDefaultTimeout(120_000);
  const screenshot = (name) => page.screenshot({ path: `${pictures}/${name}.png` });
  try {
    await use(page, screenshot);
  } catch (error) {
    await screenshot("failure");
    throw error;
  } finally {
    await browser.close();
  }
}
