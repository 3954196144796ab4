package netfile

import "enpac/internal/hugepage"

// list grows by chunks. Unlike append, it leaves no old copies for the
// collector, which would double the peak memory of loading a large net.
type list[T any] struct {
	chunks [][]T
	length int
	// spare is allocated, and not yet cut into chunks.
	spare []T
}

const chunkLength = 1 << 9

// add returns a new zero item, which never moves.
func (l *list[T]) add() *T {
	if l.length%chunkLength == 0 {
		l.addChunk()
	}
	l.length++
	return l.at(l.length - 1)
}

// addChunk allocates more at once as the list grows, so that a long one lies on huge pages.
func (l *list[T]) addChunk() {
	const mostChunks = 1 << 9
	if len(l.spare) == 0 {
		l.spare = hugepage.Make[T](chunkLength * min(1+len(l.chunks)/2, mostChunks))
	}
	l.chunks, l.spare = append(l.chunks, l.spare[:chunkLength]), l.spare[chunkLength:]
}

// free drops the items, and keeps their number.
func (l *list[T]) free() { l.chunks, l.spare = nil, nil }

func (l *list[T]) at(i int) *T { return &l.chunks[uint(i)/chunkLength][uint(i)%chunkLength] }
