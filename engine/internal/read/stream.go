package read

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/klauspost/compress/gzip"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
)

// withFile calls use on the contents of a file, which it unpacks if they are gzipped.
func withFile(b *budget.Budget, path string, use func(*bufio.Reader) error) error {
	// Without O_NONBLOCK, opening a named pipe could wait for ever.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return withoutPath(err)
	}
	defer file.Close()
	defer context.AfterFunc(b.Context(), func() { file.Close() })()
	if info, err := file.Stat(); err == nil && info.Size() > netfile.MaxFileSize {
		return netfile.FileTooLarge()
	}
	return withoutPath(withUnpacked(b, file, use))
}

func withoutPath(err error) error {
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		return inPath.Err
	}
	return err
}

func withUnpacked(b *budget.Budget, r io.Reader, use func(*bufio.Reader) error) error {
	raw := netfile.Guard(b, r)
	in := bufio.NewReader(raw)
	head, err := in.Peek(8)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	for _, other := range [...]struct{ magic, name string }{
		{"PK\x03\x04", "zip"}, {"BZh", "bzip2"}, {"\xfd7zXZ", "xz"}, {"\x28\xb5\x2f\xfd", "zstd"}, {"7z\xbc\xaf", "7z"},
	} {
		if bytes.HasPrefix(head, []byte(other.magic)) {
			return fmt.Errorf("%s files are not read: unpack it, or pack it with gzip", other.name)
		}
	}
	if !bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		return use(in)
	}
	unpacked, err := gzip.NewReader(in)
	if err != nil {
		return damaged(err)
	}
	ctx, stop := context.WithCancel(b.Context())
	defer stop()
	ahead := &readAhead{ctx: ctx, full: make(chan block, blocks), free: make(chan []byte, blocks)}
	go ahead.fill(unpacked, raw)
	return use(bufio.NewReader(netfile.Guard(b, ahead)))
}

func damaged(err error) error {
	if errors.Is(err, budget.ErrSize) {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return errors.New("the archive is cut short")
	}
	return fmt.Errorf("the archive is damaged: %w", err)
}

const (
	blocks    = 4
	blockSize = 128 << 10
	// No net packs as well as maxRatio, so past ratioFrom bytes such a file is refused at once.
	maxRatio  = 300
	ratioFrom = 128 << 20
)

type block struct {
	data []byte
	err  error
}

// readAhead unpacks on a goroutine of its own, so that unpacking and parsing overlap.
type readAhead struct {
	ctx     context.Context
	full    chan block
	free    chan []byte
	current block
	offset  int
}

func (r *readAhead) fill(unpacked io.Reader, raw *netfile.Guarded) {
	var total int64
	for made := 0; ; made++ {
		var b block
		if made < blocks {
			b.data = make([]byte, 0, blockSize)
		} else {
			select {
			case b.data = <-r.free:
			case <-r.ctx.Done():
				return
			}
		}
		for len(b.data) < blockSize && b.err == nil {
			var n int
			n, b.err = unpacked.Read(b.data[len(b.data):blockSize])
			b.data = b.data[:len(b.data)+n]
		}
		total += int64(len(b.data))
		if total > ratioFrom && total > maxRatio*raw.Count {
			b.err = netfile.TooLarge("the file unpacks to more than %d MB and %d times its size", ratioFrom>>20, maxRatio)
		}
		if b.err != nil && !errors.Is(b.err, io.EOF) {
			b.err = damaged(b.err)
		}
		r.full <- b // never waits: the channel has room for every block
		if b.err != nil {
			return
		}
	}
}

func (r *readAhead) Read(p []byte) (int, error) {
	for r.offset == len(r.current.data) {
		if r.current.err != nil {
			return 0, r.current.err
		}
		if r.current.data != nil {
			r.free <- r.current.data[:0]
		}
		r.current, r.offset = block{}, 0
		select {
		case r.current = <-r.full:
		case <-r.ctx.Done():
			return 0, context.Cause(r.ctx)
		}
	}
	n := copy(p, r.current.data[r.offset:])
	r.offset += n
	return n, nil
}

// readAll reads a file that has to be in memory whole. If its size is known, and not 0, it is not copied again.
func readAll(b *budget.Budget, in io.Reader, size int64) ([]byte, error) {
	var parts [][]byte
	var total int64
	for length := size + 1; ; length = min(max(total, 16<<10), 4<<20) {
		if max(total, size) > netfile.MaxTextSize {
			return nil, netfile.TooLarge("a text net or a formula file is larger than %d GB", netfile.MaxTextSize>>30)
		}
		// A byte may be held twice: in its part, and joined.
		if err := b.Reserve(2 * length); err != nil {
			return nil, err
		}
		part := bytes.NewBuffer(make([]byte, 0, length+bytes.MinRead))
		n, err := part.ReadFrom(io.LimitReader(in, length))
		total, parts = total+n, append(parts, part.Bytes())
		switch {
		case err != nil:
			return nil, err
		case n < length && len(parts) == 1:
			return parts[0], nil
		case n < length:
			return bytes.Join(parts, nil), nil
		}
	}
}
