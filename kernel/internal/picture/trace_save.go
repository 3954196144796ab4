package picture

import (
	"bufio"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"enpac/internal/csvtext"
	"enpac/internal/label"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scene"
)

// TraceFormats are the extensions of the files that SaveTrace can write.
func TraceFormats() []string {
	return append([]string{"txt", "csv", "json", "html"}, scene.Formats()...)
}

// SaveTrace writes every step as text, CSV or JSON. A page has some thousand, and an image those that Trace shows.
func SaveTrace(ctx context.Context, w io.Writer, t *game.Trace, from int, format string) error {
	const mostOnPage = 2000
	buffer := bufio.NewWriter(w)
	var err error
	switch format {
	case "txt":
		err = writeTraceText(ctx, buffer, t)
	case "csv":
		err = writeTraceCSV(ctx, buffer, t)
	case "json":
		err = writeTraceJSON(ctx, buffer, t)
	case "html":
		t = shownFrom(t, from)
		page := Trace(t, from, false)
		page.notes = viewTrace(t, landmarks(t, mostOnPage)).table()
		err = page.Save(buffer, format)
	default:
		err = Trace(t, from, false).Save(buffer, format)
	}
	return cmp.Or(err, buffer.Flush())
}

// eachStep passes on every step with its part of the run, until write fails or ctx ends.
func eachStep(ctx context.Context, t *game.Trace, write func(step game.Step, part string) error) error {
	for step := range t.Replay(t.Steps, func(int) bool { return true }) {
		part := "prefix"
		if step.Number == 0 {
			part = "initial"
		} else if step.Number > t.Loop {
			part = "cycle"
		}
		if err := cmp.Or(ctx.Err(), write(step, part)); err != nil {
			return err
		}
	}
	return nil
}

// effect returns the name of a step's transition and its changes, or for step 0 the marking.
func effect(t *game.Trace, step game.Step) (transition, changes string) {
	if step.Number == 0 {
		return "", tokensIn(markedPlaces(step.Marking), step.Marking, t.Names, math.MaxInt)
	}
	return t.Transitions[step.Transition], Changes(t.Names, step.Changes, math.MaxInt)
}

func writeTraceText(ctx context.Context, w io.Writer, t *game.Trace) error {
	violated := t.Formula
	if len(t.Fairness) > 0 {
		violated += ", assuming fairness: " + strings.Join(t.Fairness, "; ")
	}
	if _, err := fmt.Fprintf(w, "%s\n%s %s\n", wordsFor(t).summary, wordsFor(t).relation, render.Plain(violated).Text); err != nil {
		return err
	}
	return eachStep(ctx, t, func(step game.Step, part string) error {
		var holding []string
		for i, value := range t.Values(step.Number, step.Marking) {
			if value == game.Holds {
				holding = append(holding, t.Propositions[i].Text)
			}
		}
		transition, changes := effect(t, step)
		_, err := fmt.Fprintf(w, "%d\t%s\t%s\t%s\t{%s}\n", step.Number, part,
			render.Plain(transition).Text, render.Plain(changes).Text, render.Plain(strings.Join(holding, "; ")).Text)
		return err
	})
}

// csvName is for programs, which look a transition up by its name, and by the id behind it where the name is shared.
func csvName(t *game.Trace, transition int) string {
	node := &t.Net.Transitions[transition]
	name := cmp.Or(node.Name, node.ID)
	if name == node.ID || strings.HasSuffix(t.Transitions[transition], name) {
		return name
	}
	return name + " (" + node.ID + ")"
}

func writeTraceCSV(ctx context.Context, w io.Writer, t *game.Trace) error {
	table, header := csv.NewWriter(w), []string{"step", "part", "transition", "changes"}
	for _, p := range t.Propositions {
		header = append(header, csvtext.Guard(p.Text))
	}
	if err := table.Write(header); err != nil {
		return err
	}
	err := eachStep(ctx, t, func(step game.Step, part string) error {
		transition, changes := effect(t, step)
		if step.Number > 0 {
			transition = csvName(t, step.Transition)
		}
		row := []string{strconv.Itoa(step.Number), part, csvtext.Guard(transition), csvtext.Guard(changes)}
		for _, value := range t.Values(step.Number, step.Marking) {
			if value == game.Undecided {
				value = ""
			}
			row = append(row, string(value))
		}
		return table.Write(row)
	})
	table.Flush()
	return cmp.Or(err, table.Error())
}

// placeLabels maps the ids of places to their labels, where the two differ.
func placeLabels(t *game.Trace) map[string]string {
	labels := map[string]string{}
	for p, place := range t.Net.Places {
		if t.Places[p] != place.ID {
			labels[place.ID] = t.Places[p]
		}
	}
	return labels
}

// writeTraceJSON goes by ids, and has the fields of a counterexample from check --json.
func writeTraceJSON(ctx context.Context, w io.Writer, t *game.Trace) error {
	ids, texts := make([]string, len(t.Steps)), make([]string, len(t.Propositions))
	for i, transition := range t.Steps {
		ids[i] = t.Net.Transitions[transition].ID
	}
	for i, p := range t.Propositions {
		texts[i] = p.Text
	}
	var growing []string
	for _, p := range t.Growing() {
		growing = append(growing, t.Net.Places[p].ID)
	}
	head, err := json.Marshal(struct {
		Formula      string            `json:"formula"`
		Prefix       []string          `json:"prefix"`
		Cycle        []string          `json:"cycle"`
		End          string            `json:"end"`
		Growing      []string          `json:"growing,omitempty"`
		Propositions []string          `json:"propositions"`
		Fairness     []string          `json:"fairness,omitempty"`
		Labels       map[string]string `json:"labels,omitempty"`
		PlaceLabels  map[string]string `json:"place_labels,omitempty"`
	}{t.Formula, ids[:t.Loop], ids[t.Loop:], string(t.End), growing, texts, t.Fairness, label.OfRun(t.Net, ids), placeLabels(t)})
	if err != nil {
		return err
	}
	// The steps go out one by one, as there may be millions.
	before := string(head[:len(head)-1]) + `,"steps":[`
	err = eachStep(ctx, t, func(step game.Step, _ string) error {
		tokens := map[string]int64{}
		for _, c := range step.Changes {
			tokens[t.Net.Places[c.Place].ID] = c.After
		}
		if step.Number == 0 {
			for _, p := range markedPlaces(step.Marking) {
				tokens[t.Net.Places[p].ID] = step.Marking[p]
			}
		}
		line, err := json.Marshal(struct {
			Tokens map[string]int64 `json:"tokens"`
			Holds  []game.Value     `json:"holds"`
		}{tokens, t.Values(step.Number, step.Marking)})
		if err == nil {
			_, err = fmt.Fprintf(w, "%s\n%s", before, line)
		}
		before = ","
		return err
	})
	if err == nil {
		_, err = io.WriteString(w, "\n]}\n")
	}
	return err
}
