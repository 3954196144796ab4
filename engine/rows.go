package engine

import "slices"

// Row is the answer to one question of an analysis. Its Evidence says why it is True or False, and its Reason why it is neither.
// Its Seconds count from the start of the analysis.
type Row struct {
	ID string `json:"id"`
	Result
}

// The ids of the rows. The last two are parts of soundness, and are not reported.
const (
	rowBounded      = "bounded"
	rowSafe         = "safe"
	rowDeadlockFree = "deadlock_free"
	rowQuasiLive    = "quasi_live"
	rowLive         = "live"
	rowReversible   = "reversible"
	rowSound        = "sound"
	rowCompletes    = "completes"
	rowProper       = "proper"
)

// RowIDs returns the ids of all rows that an analysis can have, in their order.
func RowIDs() []string {
	return []string{rowBounded, rowSafe, rowDeadlockFree, rowQuasiLive, rowLive, rowReversible, rowSound}
}

// RowIDs returns the ids of the rows that apply to the model. Only a net with a final marking has the row sound.
func (m *Model) RowIDs() []string {
	_, err := m.finalMarkings()
	return slices.DeleteFunc(RowIDs(), func(id string) bool { return id == rowSound && err != nil })
}

// partsOf returns the rows whose checks decide a row.
func partsOf(id string) []string {
	if id == rowSound {
		return []string{rowProper, rowCompletes, rowQuasiLive}
	}
	return []string{id}
}
