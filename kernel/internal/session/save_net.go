package session

import (
	"context"
	"io"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/petri"
	"enpac/internal/prose"
	"enpac/internal/view"
	"enpac/kernel/internal/picture"
	"enpac/kernel/internal/render"
)

// marksFormat is the one format of nets that holds fairness assumptions.
const marksFormat = "lola"

func netProduct(n *loadedNet) product {
	return product{kind: "net", formats: netFormats(), write: n.write, leftOut: n.unsaved}
}

// unsaved warns of what a file of the format lacks.
func (n *loadedNet) unsaved(ctx context.Context, format string) (render.Block, error) {
	fairness, err := n.unsavedFairness(ctx, format)
	net := n.model.Nodes()
	var lacks []string
	if len(net.Final) > 0 {
		lacks = append(lacks, "final markings")
	}
	if slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return t.Silent }) {
		lacks = append(lacks, "the marks of silent transitions")
	}
	if lacks == nil || format == "pnml" || format == "dot" {
		return fairness, err
	}
	return render.Stack(fairness, render.Warning("a ."+format+" file is saved without "+prose.List(lacks, "and")+". A .pnml file holds them.")), err
}

func (n *loadedNet) write(ctx context.Context, w io.Writer, format string) error {
	net, err := n.model.Net(ctx)
	if err != nil {
		return err
	}
	if format == "dot" {
		whole := picture.Net{Net: net, Title: n.name, Marking: net.InitialMarking()}
		_, err = io.WriteString(w, whole.DOT())
		return err
	}
	if format == marksFormat {
		groups, err := n.groups(ctx)
		if err != nil {
			return err
		}
		net = withMarks(net, groups)
	}
	return engine.WriteNet(w, net, format)
}

// groups returns the net's assumptions. It has been unfolded by now, so this needs no limits.
func (n *loadedNet) groups(ctx context.Context) ([]view.Group, error) {
	groups, err := assuming(n.model, engine.Options{}, n.fairness).Groups(ctx)
	return slices.Concat(groups...), err
}

// withMarks returns a copy of the net whose marks are the groups of one transition. Strong fairness implies weak.
func withMarks(net *petri.Net, groups []view.Group) *petri.Net {
	marked := *net
	marked.Transitions = slices.Clone(net.Transitions)
	for t := range marked.Transitions {
		marked.Transitions[t].Fairness = ""
	}
	for _, group := range groups {
		if len(group.Transitions) != 1 {
			continue
		}
		if mark := &marked.Transitions[group.Transitions[0]].Fairness; *mark != petri.StronglyFair {
			*mark = petri.Fairness(group.Strength())
		}
	}
	return &marked
}

// unsavedFairness warns of the assumptions that a file of the format lacks.
func (n *loadedNet) unsavedFairness(ctx context.Context, format string) (render.Block, error) {
	if format != marksFormat {
		clauses, err := assuming(n.model, engine.Options{}, n.fairness).Clauses(ctx)
		if len(clauses) == 0 || format == "dot" {
			return render.Block{}, err
		}
		return render.Warning("a ." + format + " file cannot hold fairness, so it lacks the assumptions " + prose.Fairness(clauses) +
			". A .lola file holds those on single transitions."), nil
	}
	groups, err := n.groups(ctx)
	names := map[string][]string{}
	for _, group := range groups {
		if len(group.Transitions) > 1 {
			names[group.Strength()] = append(names[group.Strength()], group.Name)
		}
	}
	var clauses []string
	for _, strength := range []string{"weak", "strong"} {
		if names[strength] != nil {
			clauses = append(clauses, strength+" "+strings.Join(names[strength], ", "))
		}
	}
	if clauses == nil {
		return render.Block{}, err
	}
	return render.Warning("LoLA marks only single transitions as fair, so the file lacks the assumptions on groups: " + prose.Fairness(clauses) + "."), nil
}

// netFormats lists the formats in which a net can be saved: the engine's, and Graphviz's.
func netFormats() []string {
	var names []string
	for _, format := range engine.Formats() {
		if format.Writable {
			names = append(names, format.Name)
		}
	}
	return append(names, "dot")
}
