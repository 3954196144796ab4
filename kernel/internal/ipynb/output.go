package ipynb

import (
	"slices"
	"strings"
	"sync"

	"enpac/kernel/internal/jupyter"
)

// output is text on a stream, a failure, or else a display.
type output struct {
	stream    jupyter.StreamName
	failure   *jupyter.Error
	displayID string
	data      jupyter.Bundle
}

// text is the output for a reader with no terminal colours.
func (o *output) text() string {
	if o.failure == nil {
		return o.data.Text
	}
	return jupyter.PlainText(o.failure.Traceback)
}

func (o *output) stored() object {
	stored := object{}
	switch {
	case o.stream != "":
		stored.set("output_type", "stream")
		stored.set("name", o.stream)
		stored.set("text", splitLines(o.data.Text))
	case o.failure != nil:
		stored.set("output_type", "error")
		stored.set("ename", o.failure.Name)
		stored.set("evalue", o.failure.Value)
		stored.set("traceback", o.failure.Traceback)
	default:
		data, portable := object{}, o.data.Portable()
		for mime, text := range map[string]string{"text/plain": portable.Text, "text/html": portable.HTML} {
			if text != "" {
				data.set(mime, splitLines(text))
			}
		}
		if len(o.data.PNG) > 0 {
			data.set("image/png", o.data.PNG)
		}
		stored.set("output_type", "display_data")
		stored.set("data", data)
		stored.set("metadata", o.data.Metadata())
	}
	return stored
}

// recorder keeps what a cell shows as a client would: text on one stream is
// joined, and an update takes the place of its display.
type recorder struct {
	// live is told the text of each update.
	live func(text string)

	mu      sync.Mutex
	outputs []*output
	closed  bool
}

func (r *recorder) record(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.closed {
		change()
	}
}

// close returns the outputs, less the displays that an update has blanked.
func (r *recorder) close() []*output {
	r.record(func() { r.closed = true })
	return slices.DeleteFunc(r.outputs, func(o *output) bool {
		return o.displayID != "" && strings.TrimSpace(o.data.Text) == ""
	})
}

func (r *recorder) Stream(name jupyter.StreamName, text string) {
	r.record(func() {
		if len(r.outputs) == 0 || r.outputs[len(r.outputs)-1].stream != name {
			r.outputs = append(r.outputs, &output{stream: name})
		}
		r.outputs[len(r.outputs)-1].data.Text += text
	})
}

func (r *recorder) Display(id string, data jupyter.Bundle) {
	r.record(func() { r.outputs = append(r.outputs, &output{displayID: id, data: data}) })
}

func (r *recorder) Update(id string, data jupyter.Bundle) {
	r.record(func() {
		for _, o := range r.outputs {
			if id != "" && o.displayID == id {
				o.data = data
			}
		}
		r.live(data.Text)
	})
}
