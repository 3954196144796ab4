// Runs in the browser: shows a notebook's outputs with JupyterLab's own renderers, sanitizer and style sheets.
import { OutputArea, OutputAreaModel } from "@jupyterlab/outputarea";
import { RenderMimeRegistry, standardRendererFactories } from "@jupyterlab/rendermime";
import { Widget } from "@lumino/widgets";
import "@jupyterlab/outputarea/style/base.css";
import "@jupyterlab/rendermime/style/base.css";

window.showNotebook = (notebook, trusted) => {
  const rendermime = new RenderMimeRegistry({ initialFactories: standardRendererFactories });
  document.body.replaceChildren();
  for (const { outputs } of notebook.cells) {
    Widget.attach(new OutputArea({ rendermime, model: new OutputAreaModel({ trusted, values: outputs }) }), document.body);
  }
};
