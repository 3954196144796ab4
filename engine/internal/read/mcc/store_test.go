package mcc

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func packed(text string) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	w.Close()
	return out.Bytes()
}

// server has one file, on loopback.
type server struct {
	*httptest.Server
	requests atomic.Int32
}

func serve(t *testing.T, path string, answer http.HandlerFunc) *server {
	t.Helper()
	s := &server{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.requests.Add(1)
		if r.URL.Path == path {
			answer(w, r)
		} else {
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(s.Close)
	return s
}

func file(data []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(data) }
}

func storeAt(t *testing.T, origin *server) Store {
	return Store{Cache: t.TempDir(), Origin: origin.URL + "/%s", Patience: time.Minute}
}

func wantFile(t *testing.T, s Store, want []byte) {
	t.Helper()
	path, err := s.Find(t.Context(), "2020/A-PT-1")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s: got %q, %v, want %q", path, got, err, want)
	}
}

func wantFailure(t *testing.T, s Store, name, want string) {
	t.Helper()
	if _, err := s.Find(t.Context(), name); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
		t.Errorf("%s: got %v, want an error with %s", name, err, want)
	}
	if left, _ := filepath.Glob(filepath.Join(s.Cache, "*", "*")); len(left) > 0 {
		t.Errorf("%s: the cache holds %v", name, left)
	}
}

const originPath = "/2020/A-PT-1.tgz"

func TestADownloadReportsProgressAndIsCached(t *testing.T) {
	data := packed("net")
	origin := serve(t, originPath, file(data))
	s := storeAt(t, origin)
	var done, total int64
	s.Progress = func(d, t int64) { done, total = d, t }
	wantFile(t, s, data)
	wantFile(t, s, data)
	if origin.requests.Load() != 1 || done != int64(len(data)) || total != done {
		t.Errorf("%d requests, and progress %d of %d", origin.requests.Load(), done, total)
	}
	if got, err := s.Match("2020/A-*"); err != nil || len(got) != 1 || got[0] != "2020/A-PT-1" {
		t.Errorf("the cache lists %v, %v", got, err)
	}
}

func TestFolderThenMirrorThenCacheThenOrigin(t *testing.T) {
	origin, mirror, empty := serve(t, originPath, file(packed("origin"))), serve(t, "/A-PT-1.tgz", file(packed("mirror"))), serve(t, "", nil)
	s := storeAt(t, origin)
	s.Mirror = empty.URL
	wantFile(t, s, packed("origin"))
	s.Mirror = mirror.URL
	wantFile(t, s, packed("mirror"))
	wantFile(t, s, packed("mirror"))
	empty.Close()
	s.Mirror = empty.URL
	wantFile(t, s, packed("mirror"))
	s.Mirror, s.Folder = "", t.TempDir()
	if err := os.WriteFile(filepath.Join(s.Folder, "A-PT-1.tgz"), []byte("folder"), 0o644); err != nil {
		t.Fatal(err)
	}
	wantFile(t, s, []byte("folder"))
	if origin.requests.Load() != 1 || mirror.requests.Load() != 2 {
		t.Errorf("%d requests to the origin and %d to the mirror, want 1 and 2", origin.requests.Load(), mirror.requests.Load())
	}
}

func TestABadDownloadLeavesNothing(t *testing.T) {
	data := packed(strings.Repeat("net ", 1000))
	for _, c := range []struct {
		want   string
		answer http.HandlerFunc
	}{
		{"no such instance", http.NotFound},
		{"503", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) }},
		{"not a whole .tgz", file([]byte("<html>Please log in</html>"))},
		{"not a whole .tgz", file(nil)},
		{"not a whole .tgz", file(data[:len(data)-3])},
		{"not a whole .tgz", func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", strconv.Itoa(len(data)))
			_, _ = w.Write(data[:20])
		}},
	} {
		wantFailure(t, storeAt(t, serve(t, originPath, c.answer)), "2020/A-PT-1", c.want)
	}
}

func TestOfflineAndSilence(t *testing.T) {
	silent := serve(t, originPath, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	s := storeAt(t, silent)
	s.Patience = 20 * time.Millisecond
	wantFailure(t, s, "2020/A-PT-1", "silent")
	silent.Close()
	s.Patience, s.Mirror = time.Minute, strings.Replace(silent.URL, "//", "//user:secret@", 1)
	wantFailure(t, s, "2020/A-PT-1", "offline")
	wantFailure(t, s, "2020/A-PT-1", "set ENPAC_MCC to a folder that holds A-PT-1.tgz")
}

func TestCancellingADownload(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := storeAt(t, serve(t, originPath, func(w http.ResponseWriter, r *http.Request) {
		_, _ = w.Write(packed("net")[:15])
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	}))
	s.Progress = func(_, _ int64) { cancel() }
	_, err := s.Find(ctx, "2020/A-PT-1")
	if left, _ := filepath.Glob(filepath.Join(s.Cache, "*", "*")); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v, and the cache holds %v", err, left)
	}
}

func TestBadNamesAskNoServer(t *testing.T) {
	origin := serve(t, "", nil)
	s := storeAt(t, origin)
	for _, name := range []string{"A-PT-1", "2020/", "2020/../x", "2020/a/b", `2020/a\b`, "2020/a?b", "20/a", "../../a"} {
		wantFailure(t, s, name, "mcc:YEAR/INSTANCE")
	}
	wantFailure(t, s, "1999/A-PT-1", "only the years")
	if origin.requests.Load() != 0 {
		t.Errorf("%d requests", origin.requests.Load())
	}
}

func TestTheEnvironmentNamesAFolderOrAMirror(t *testing.T) {
	for value, want := range map[string][2]string{"nets": {"nets", ""}, "http://127.0.0.1:1/x/": {"", "http://127.0.0.1:1/x"}} {
		t.Setenv("ENPAC_MCC", value)
		if s := UserStore(); [2]string{s.Folder, s.Mirror} != want {
			t.Errorf("%s: got %+v", value, s)
		}
	}
}
