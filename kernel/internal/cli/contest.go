package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/internal/contest"
)

const verdictFile = "boolresult.txt"

// contestCommand is the call of the paper's own tool.
func contestCommand(exam string) *cobra.Command {
	var flags callFlags
	var total string
	var draw bool
	cmd := &cobra.Command{
		Use:   exam,
		Short: "Check that examination of the contest instance in this folder",
		Long: `Check the formulas in ` + exam + `.xml on model.pnml, both in the working folder, and append
a line of T, F and ? to ` + verdictFile + `. The formulas share the total time: each gets a
short turn, and those still open get longer ones.`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			flags.given = append([]keyValue{{"timeout", "off"}}, flags.given...)
			c, err := flags.begin(cmd)
			if err != nil {
				return err
			}
			defer c.status.show("")
			end, err := c.contestEnd(total)
			if err != nil {
				return err
			}
			return c.compete(cmd.Context(), exam, end, draw)
		},
	}
	cmd.Flags().StringVar(&total, "total", "", "the `TIME` for all formulas together (default $BK_TIME_CONFINEMENT, or 3600s)")
	cmd.Flags().BoolVarP(&draw, "pictures", "p", false, "also draw the net as model.svg, and each automaton as "+exam+"-N.svg")
	flags.register(cmd)
	cmd.Flags().Lookup("timeout").Usage = "the most time for one turn of one formula (default off)"
	return cmd
}

// contestEnd returns when the work must end, given the total time or else the contest's.
func (c *call) contestEnd(total string) (time.Time, error) {
	var whole engine.Options
	total = cmp.Or(total, os.Getenv("BK_TIME_CONFINEMENT"), "3600")
	if whole.Set("timeout", total) != nil || whole.Timeout == 0 {
		return time.Time{}, usagef("the total time (--total or BK_TIME_CONFINEMENT) cannot be %q: write seconds, or a time such as 5m", total)
	}
	// The contest kills a tool at its limit, so the last lines need a margin.
	return c.start.Add(whole.Timeout - min(whole.Timeout/10, 10*time.Second)), nil
}

func (c *call) compete(ctx context.Context, exam string, end time.Time, draw bool) error {
	limited, cancel := context.WithDeadline(ctx, end)
	defer cancel()
	model, properties, err := c.loadFormulas(limited, ".", &formulaChoice{exam: exam})
	if err != nil {
		return err
	}
	if model == nil && c.benchKit {
		return properties[0].Err // no formula's id is known
	}
	decide, done := c.deciderFor(properties)
	answers := make([]answer, len(properties))
	shareTime(len(properties), func() time.Duration { return time.Until(end) }, func(i int, share time.Duration) bool {
		turn, cancel := context.WithTimeout(limited, share)
		defer cancel()
		answers[i] = c.check(turn, decide, model, properties[i])
		if answers[i].Verdict != engine.Unknown {
			err = cmp.Or(err, c.printAnswer(answers[i]))
		}
		// More time helps only where it was the turn that ended the check.
		return answers[i].Limit == engine.LimitTime && errors.Is(turn.Err(), context.DeadlineExceeded)
	})
	done()

	letters := map[engine.Verdict]string{engine.True: "T", engine.False: "F", engine.Unknown: "?"}
	line := ""
	for _, a := range answers {
		line += letters[a.Verdict]
		if a.Verdict == engine.Unknown {
			err = cmp.Or(err, c.printAnswer(a))
		}
	}
	if contest.Find(exam).HasVerdicts() {
		err = errors.Join(err, appendLine(verdictFile, line))
	}
	if draw && ctx.Err() == nil {
		// The verdicts go first, and the pictures take none of their time.
		drawing, cancel := context.WithTimeout(ctx, time.Minute)
		defer cancel()
		err = errors.Join(err, c.draw(drawing, exam, model, properties))
	}
	return errors.Join(err, outcome(ctx, answers))
}

// shareTime gives each of count tasks a turn, and further ones while it asks for more.
// A turn starts its searches anew, so it is worth giving only if it is longer than the last.
func shareTime(count int, remaining func() time.Duration, try func(task int, share time.Duration) (wantsMore bool)) {
	// The first round is short, so that easy tasks are done and leave their time to the others.
	const firstRoundPart = 8
	open, last := make([]int, count), make([]time.Duration, count)
	for i := range open {
		open[i] = i
	}
	for round := 0; len(open) > 0; round++ {
		var still []int
		for i, task := range open {
			left := remaining()
			share := min(max(left/time.Duration(len(open)-i), 2*last[task]), left)
			if round == 0 && (len(still) > 0 || i < count-1) {
				share /= firstRoundPart
			}
			if (round == 0 || share > max(last[task], 0)) && try(task, share) {
				still, last[task] = append(still, task), share
			}
		}
		open = still
	}
}

func appendLine(path, line string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = io.WriteString(file, line+"\n")
	return errors.Join(err, file.Close())
}
