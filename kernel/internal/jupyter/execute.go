package jupyter

import (
	"context"
	"crypto/rand"
	"sync"
	"time"
)

// quietTime without a request means that all the cells of a "run all" have arrived.
const quietTime = 100 * time.Millisecond

type executeReply struct {
	outcome
	Count           int                `json:"execution_count"`
	Payload         []struct{}         `json:"payload"`
	UserExpressions map[string]outcome `json:"user_expressions"`
}

// expressions are what a client asks to have evaluated after a cell, by keys of its own choice.
type expressions map[string]string

// replyToCell answers an execute request. A session has commands and no expressions,
// so each expression gets an error of its own, which leaves the cell's outcome as it is.
func (k *Kernel) replyToCell(r *request, result outcome, asked expressions) {
	answers := map[string]outcome{}
	for key := range asked {
		answers[key] = failed("NotSupported", k.language.Name+" has no expressions: send a command as the code of a cell")
	}
	k.reply(r, executeReply{outcome: result, Count: k.count, Payload: []struct{}{}, UserExpressions: answers})
}

func (k *Kernel) execute(ctx context.Context, r *request) {
	cell := struct {
		Code         string      `json:"code"`
		Silent       bool        `json:"silent"`
		StoreHistory bool        `json:"store_history"`
		StopOnError  bool        `json:"stop_on_error"`
		Expressions  expressions `json:"user_expressions"`
	}{StoreHistory: true, StopOnError: true}
	if !k.parse(r, &cell) {
		return
	}
	if !cell.Silent {
		if cell.StoreHistory {
			k.count++
			k.history.add(k.count, cell.Code)
		}
		k.publish(r, "execute_input", struct {
			Code  string `json:"code"`
			Count int    `json:"execution_count"`
		}{cell.Code, k.count})
	}

	out := &cellOutput{kernel: k, parent: r, idPrefix: rand.Text(), closed: cell.Silent}
	failure := Execute(ctx, k.session, cell.Code, out)
	out.close()

	result := succeeded()
	if failure != nil {
		result = outcome{"error", failure}
		if !cell.Silent {
			if cell.StopOnError {
				k.skipWaiting()
			}
			k.publish(r, "error", failure)
		}
	}
	k.replyToCell(r, result, cell.Expressions)
}

// skipWaiting sets aside the requests that were sent before a failure is made known.
// A cell can fail sooner than the next one arrives, so it waits for a pause. What a
// client sends after it has heard of the failure is never skipped.
func (k *Kernel) skipWaiting() {
	giveUp := time.Now().Add(10 * quietTime)
	for len(k.skipped) < maxWaiting && (len(k.waiting) > 0 || time.Now().Before(giveUp)) {
		select {
		case r := <-k.waiting:
			k.skipped = append(k.skipped, r)
		case <-time.After(quietTime):
			if len(k.waiting) == 0 {
				return
			}
		case <-k.alive.Done():
			return
		}
	}
}

// skip answers for a cell that is not run. The protocol wants a count in every reply: it is that of the last cell run.
func (k *Kernel) skip(_ context.Context, r *request) {
	k.replyToCell(r, failed("Skipped", "not run, because an earlier cell failed"), nil)
}

// cellOutput publishes what one cell shows.
type cellOutput struct {
	kernel *Kernel
	parent *request
	// idPrefix keeps an update from reaching another cell's display.
	idPrefix string

	mu     sync.Mutex
	closed bool
}

func (o *cellOutput) close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.closed = true
}

func (o *cellOutput) publish(kind string, content any) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.closed {
		o.kernel.publish(o.parent, kind, content)
	}
}

func (o *cellOutput) Stream(name StreamName, text string) {
	o.publish("stream", struct {
		Name StreamName `json:"name"`
		Text string     `json:"text"`
	}{name, text})
}

func (o *cellOutput) Display(id string, data Bundle) { o.show("display_data", id, data) }

func (o *cellOutput) Update(id string, data Bundle) {
	if id != "" {
		o.show("update_display_data", id, data)
	}
}

func (o *cellOutput) show(kind, id string, data Bundle) {
	type transient struct {
		DisplayID string `json:"display_id,omitempty"`
	}
	if id != "" {
		id = o.idPrefix + "-" + id
	}
	o.publish(kind, struct {
		Data      Bundle    `json:"data"`
		Metadata  Metadata  `json:"metadata"`
		Transient transient `json:"transient"`
	}{data.Portable(), data.Metadata(), transient{id}})
}
