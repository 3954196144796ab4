package mcc

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/klauspost/compress/gzip"

	"enpac/engine/internal/read/netfile"
)

var errNotFound = errors.New("the server has no such instance")

// downloadFirst downloads from the first of the addresses that has the file.
func (s Store) downloadFirst(ctx context.Context, addresses []string, path string) (err error) {
	for _, address := range addresses {
		parsed, parseErr := url.Parse(address)
		if parseErr != nil {
			return errors.New("ENPAC_MCC is not a valid URL")
		}
		err = s.download(ctx, address, path)
		if err == nil {
			return nil
		}
		// Redacted keeps a password out of notebooks.
		err = fmt.Errorf("cannot download %s: %w", parsed.Redacted(), err)
		if !errors.Is(err, errNotFound) {
			break
		}
	}
	return err
}

func (s Store) download(ctx context.Context, address, path string) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	watchdog := time.AfterFunc(s.Patience, func() { stop(fmt.Errorf("the server was silent for %v (is this machine offline?)", s.Patience)) })
	defer watchdog.Stop()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return err
	}
	request.Close = true
	// Else a server that calls the archive's own gzip its encoding would have it unpacked on the way.
	request.Header.Set("Accept-Encoding", "identity")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return explain(ctx, err)
	}
	defer response.Body.Close()
	switch {
	case response.StatusCode == http.StatusNotFound:
		return errNotFound
	case response.StatusCode != http.StatusOK:
		return fmt.Errorf("the server answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	}
	body := &watchedBody{in: response.Body, total: response.ContentLength, store: s, watchdog: watchdog}
	return explain(ctx, saveArchive(body, path))
}

func explain(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if network, ok := errors.AsType[*net.OpError](err); ok {
		return fmt.Errorf("no connection (is this machine offline?): %w", network.Err)
	}
	if request, ok := errors.AsType[*url.Error](err); ok {
		return request.Err
	}
	return err
}

// watchedBody reports progress, and holds off the watchdog while bytes arrive.
type watchedBody struct {
	in          io.Reader
	done, total int64
	store       Store
	watchdog    *time.Timer
	reported    time.Time
}

func (b *watchedBody) Read(p []byte) (int, error) {
	const reportEvery = 100 * time.Millisecond
	n, err := b.in.Read(p)
	b.watchdog.Reset(b.store.Patience)
	b.done += int64(n)
	if max(b.done, b.total) > netfile.MaxFileSize {
		return 0, netfile.FileTooLarge()
	}
	if b.store.Progress != nil && (err != nil || time.Since(b.reported) > reportEvery) {
		b.reported = time.Now()
		b.store.Progress(b.done, b.total)
	}
	return n, err
}

// saveArchive gives the file its name only once it is whole and its checksum is right,
// so that neither a broken download nor a login page ever enters the cache.
func saveArchive(body io.Reader, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".download-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	unpacked, err := gzip.NewReader(io.TeeReader(body, file))
	if err == nil {
		_, err = io.CopyN(io.Discard, unpacked, netfile.MaxFileSize+1)
		if err == nil {
			return netfile.FileTooLarge()
		}
		if errors.Is(err, io.EOF) {
			if err := errors.Join(file.Sync(), file.Close()); err != nil {
				return err
			}
			return os.Rename(file.Name(), path)
		}
	}
	return fmt.Errorf("what arrived is not a whole .tgz archive: %w", err)
}

// serverNote is a digest, because the URL may hold a password.
func serverNote(server string) string { return fmt.Sprintf("%x\n", sha256.Sum256([]byte(server))) }

// noteServer records where an archive came from. If it cannot, the archive is merely downloaded again.
func noteServer(archive, server string) {
	_ = os.WriteFile(archive+".from", []byte(serverNote(server)), 0o644)
}

func cameFrom(archive, server string) bool {
	note, err := os.ReadFile(archive + ".from")
	return err == nil && string(note) == serverNote(server)
}
