package netfile

// list grows by chunks. Unlike append, it leaves no old copies for the
// collector, which would double the peak memory of loading a large net.
type list[T any] struct {
	chunks [][]T
	length int
}

const chunkLength = 1 << 9

// add returns a new zero item, which never moves.
func (l *list[T]) add() *T {
	if l.length%chunkLength == 0 {
		l.chunks = append(l.chunks, make([]T, chunkLength))
	}
	l.length++
	return l.at(l.length - 1)
}

func (l *list[T]) at(i int) *T { return &l.chunks[uint(i)/chunkLength][uint(i)%chunkLength] }
