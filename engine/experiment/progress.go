package experiment

import (
	"fmt"
	"strings"
	"sync"
	"time"
)

// Progress is how far an experiment has come.
type Progress struct {
	// Phase is a few words on what is going on.
	Phase string
	// Total is 0 while the nets are being read. Done includes the Reused runs of the journal.
	Done, Total, Reused int
	// Remaining is an estimate from the runs so far, or 0 if there is none yet.
	Elapsed, Remaining time.Duration
	Conflicts          int
}

// String returns the progress as one line.
func (p Progress) String() string {
	var parts []string
	if p.Conflicts > 0 {
		parts = append(parts, fmt.Sprintf("DISAGREEMENTS: %d", p.Conflicts))
	}
	if p.Total > 0 {
		runs := fmt.Sprintf("%d of %d runs", p.Done, p.Total)
		if p.Reused > 0 {
			runs += fmt.Sprintf(" (%d from the journal)", p.Reused)
		}
		parts = append(parts, runs)
	}
	parts = append(parts, roughly(p.Elapsed)+" so far")
	if p.Remaining > 0 {
		parts = append(parts, "about "+roughly(max(p.Remaining, time.Second))+" left")
	}
	line := strings.Join(parts, ", ")
	if p.Phase != "" {
		line += "; " + p.Phase
	}
	return line
}

func roughly(d time.Duration) string {
	seconds := int(d.Round(time.Second).Seconds())
	switch minutes := seconds / 60; {
	case minutes == 0:
		return fmt.Sprintf("%d s", seconds)
	case minutes < 60:
		return fmt.Sprintf("%d min %d s", minutes, seconds%60)
	default:
		return fmt.Sprintf("%d h %d min", minutes/60, minutes%60)
	}
}

func (c *collector) snapshot(now time.Time) Progress {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	p := c.progress
	p.Elapsed, p.Conflicts = now.Sub(c.began), c.tally.Count()
	if made := p.Done - p.Reused; made > 0 {
		// Capped, because one slow run of millions would overflow a Duration.
		const century = 100 * 365 * 24 * float64(time.Hour)
		p.Remaining = time.Duration(min(century, float64(now.Sub(c.running))/float64(made)*float64(p.Total-p.Done)))
	}
	return p
}

// show calls progress at intervals until stop is called, and then a last time.
func (c *collector) show(progress func(Progress)) (stop func()) {
	if progress == nil {
		return func() {}
	}
	stopped := make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		for {
			select {
			case <-stopped:
				return
			case now := <-time.After(250 * time.Millisecond):
				progress(c.snapshot(now))
			}
		}
	})
	return func() {
		close(stopped)
		ticking.Wait()
		progress(c.snapshot(time.Now()))
	}
}
