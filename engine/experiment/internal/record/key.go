package record

// Key identifies a run. A stored record is reused only for a run with an equal key.
type Key struct {
	Net, Formula, Fairness, Preset string
	Repeat                         int
	content
	method
}

// content and method are the setup of a run: the parts of its key that can change while its names stay the same.
type (
	content struct{ netHash, formulaHash string }
	method  struct{ settings, version string }
)

// Key returns the identity of the run.
func (r *Record) Key() Key {
	return Key{r.Net, r.Formula, r.Fairness, r.Preset, r.Repeat, content{r.NetHash, r.FormulaHash}, method{r.Settings, r.Version}}
}

// Difference names the first thing in which the keys of two runs of the same name differ.
func (k Key) Difference(other Key) string {
	switch {
	case k.netHash != other.netHash:
		return "net"
	case k.formulaHash != other.formulaHash:
		return "formula"
	case k.version != other.version:
		return "version of enpac"
	}
	return "settings"
}

// Provisional reports whether the check never started, because the worker could not read the net.
// Such a record is no result, so the run is made again.
func (r *Record) Provisional() bool { return r.Outcome == Failed && r.Timings == 0 }

// Supersedes reports whether r should take the place of an earlier record with the same key.
func (r *Record) Supersedes(earlier *Record) bool {
	return earlier.Provisional() && (!r.Provisional() || r.Finished.After(earlier.Finished))
}

type problem struct{ net, formula, fairness string }

type problemPreset struct {
	problem
	preset string
}

func (r *Record) problem() problem { return problem{r.Net, r.Formula, r.Fairness} }

func (r *Record) problemPreset() problemPreset { return problemPreset{r.problem(), r.Preset} }
