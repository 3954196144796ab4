package netfile

import (
	"io"

	"enpac/engine/internal/budget"
)

// Guarded is a reader that fails once its budget ends or it passes MaxFileSize.
type Guarded struct {
	budget *budget.Budget
	in     io.Reader
	// Count is the bytes read so far.
	Count int64
}

// Guard returns a guarded reader.
func Guard(b *budget.Budget, in io.Reader) *Guarded { return &Guarded{budget: b, in: in} }

func (g *Guarded) Read(p []byte) (int, error) {
	const most = 256 << 10 // so that the budget is looked at often
	n, err := g.in.Read(p[:min(len(p), most)])
	if g.budget.Err() != nil {
		return 0, g.budget.Err()
	}
	g.Count += int64(n)
	if g.Count > MaxFileSize {
		return 0, FileTooLarge()
	}
	return n, err
}

// FileTooLarge reports MaxFileSize.
func FileTooLarge() error {
	return TooLarge("the file, or what it unpacks to, is larger than %d GB", MaxFileSize>>30)
}
