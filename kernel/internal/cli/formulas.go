package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/internal/contest"
	"enpac/internal/prose"
	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/render"
)

// formulaChoice is --formula, --formulas, --exam and --index.
type formulaChoice struct {
	typed      []string
	file, exam string
	index      int
	indexed    bool
	// conditions is set if the typed formulas are conditions to find, and sums if they are sums to maximise.
	conditions, sums bool
}

func (c *formulaChoice) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&c.typed, "formula", nil, "check the formula `TEXT`; may be repeated")
	flags.StringVar(&c.file, "formulas", "", "check those in `FILE`: contest XML or text, a LoLA task, or typed ones")
	flags.StringVar(&c.exam, "exam", "", "check the examination `NAME`: "+prose.List(contest.WithFormulas(), "or"))
	flags.IntVar(&c.index, "index", 0, "of these formulas check only number `N`, counted from 0")
	completeWith(cmd, "exam", contest.WithFormulas)
}

func (c *formulaChoice) validate(cmd *cobra.Command) error {
	given := slices.DeleteFunc([]string{"formula", "formulas", "exam"}, func(flag string) bool { return !cmd.Flags().Changed(flag) })
	c.indexed = cmd.Flags().Changed("index")
	switch {
	case len(given) > 1:
		return usagef("--%s and --%s cannot be used together", given[0], given[1])
	case len(given) == 1 && c.typed == nil && c.file == "" && c.exam == "":
		return usagef("--%s is empty", given[0])
	case c.index < 0:
		return usagef("--index counts from 0")
	case c.exam == "":
		return nil
	}
	known := contest.Find(c.exam)
	if !known.HasFormulas() {
		return usagef("--exam cannot be %q: enpac checks %s", c.exam, prose.List(contest.WithFormulas(), "and"))
	}
	c.exam = known.Name
	return nil
}

// of returns the chosen formulas, each with its own error if it has one.
func (c *formulaChoice) of(ctx context.Context, model *engine.Model) (list []engine.Property, err error) {
	where := cmp.Or(model.Source(), model.Name())
	switch {
	case c.typed != nil:
		list, err = c.parse(ctx, model)
		where = "the call"
	case c.file != "":
		list, err = model.ReadProperties(ctx, c.file)
		where = c.file
	case c.exam != "" && c.indexed:
		property, err := model.Property(ctx, c.exam, c.index)
		return []engine.Property{property}, err
	case c.exam != "":
		list, err = model.Exam(ctx, c.exam)
		where = c.exam + " of " + where
	default:
		list, err = model.Properties(ctx)
	}
	switch {
	case err != nil:
		return nil, err
	case len(list) == 0:
		return nil, fmt.Errorf("there are no formulas in %s: give some with --formula or --formulas", where)
	case !c.indexed:
		return list, nil
	case c.index < len(list):
		return list[c.index : c.index+1], nil
	}
	return nil, fmt.Errorf("--index %d: the formulas in %s are 0 to %d", c.index, where, len(list)-1)
}

// parse reads the typed formulas, which may name those that come with an example.
func (c *formulaChoice) parse(ctx context.Context, model *engine.Model) ([]engine.Property, error) {
	own, err := model.Exam(ctx, "")
	if err != nil {
		return nil, err
	}
	named := map[string]*engine.Formula{}
	for _, p := range own {
		if p.Err == nil {
			named[p.ID] = p.Formula
		}
	}
	list := make([]engine.Property, len(c.typed))
	for i, text := range c.typed {
		list[i].ID = typedID(i)
		if c.sums {
			list[i].Formula, list[i].Err = model.ParseSum(ctx, text)
		} else {
			list[i].Formula, list[i].Err = model.Parse(ctx, text, named)
		}
		if fault, ok := errors.AsType[*engine.FormulaError](list[i].Err); ok {
			list[i].Err = underlined(text, fault)
		}
		if c.conditions && list[i].Err == nil {
			list[i].Formula, list[i].Err = list[i].Formula.Reachable()
		}
	}
	return list, nil
}

// underlined adds to a fault the text in which it lies.
func underlined(text string, fault *engine.FormulaError) error {
	lines := render.Traceback("", "", text, fault.Start, fault.End)[1:]
	return fmt.Errorf("%w\n%s", fault, jupyter.PlainText(lines))
}

func typedID(index int) string { return fmt.Sprintf("formula-%02d", index) }

// unread stands for the chosen formulas when err kept them from being read.
func (c *formulaChoice) unread(err error) []engine.Property {
	var list []engine.Property
	for i := range c.typed {
		if !c.indexed || i == c.index {
			list = append(list, engine.Property{ID: typedID(i), Err: err})
		}
	}
	if list != nil {
		return list
	}
	id := cmp.Or(c.exam, "all")
	if c.indexed {
		id = fmt.Sprintf("%s-%02d", id, c.index)
	}
	return []engine.Property{{ID: id, Exam: c.exam, Err: err}}
}
