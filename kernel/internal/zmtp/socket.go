// Package zmtp serves ZeroMQ connections so that no peer can harm another.
//
// The listening sockets of zmq4 shake hands in the accept loop, trust frame
// lengths and write to all peers in turn. This package uses zmq4 for the
// protocol, and gives each connection its own goroutines, limits and queue.
package zmtp

import (
	"cmp"
	"errors"
	"io/fs"
	"net"
	"os"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// Config says what a socket is and how much it takes.
type Config struct {
	Type zmq4.SocketType
	// MaxMessage is the most bytes in a message from a peer. A peer that sends more is dropped.
	MaxMessage int64
	// Receive, if set, is called with each message, on a goroutine of that peer's own.
	Receive func(from *Peer, frames [][]byte)
	// Dropped is told why a peer was dropped, unless it just left.
	Dropped func(error)

	// Tests shorten these; zero means the default.
	handshake, grace time.Duration
	maxBacklog       int
}

const (
	defaultHandshake  = 30 * time.Second
	defaultMaxBacklog = 64 << 20
	// defaultGrace is how long Close waits for a peer that takes nothing.
	// Jupyter kills a kernel five seconds after it has asked it to shut down.
	defaultGrace = 4 * time.Second
)

// Socket is a listening ZeroMQ socket.
type Socket struct {
	config   Config
	listener net.Listener
	running  sync.WaitGroup
	// joined is closed when the first peer has connected.
	joined    chan struct{}
	firstPeer sync.Once

	mu     sync.Mutex
	peers  map[*Peer]struct{}
	closed bool
}

// Listen starts to serve an address of the network tcp or unix.
func Listen(network, address string, config Config) (*Socket, error) {
	config.handshake = cmp.Or(config.handshake, defaultHandshake)
	config.grace = cmp.Or(config.grace, defaultGrace)
	config.maxBacklog = cmp.Or(config.maxBacklog, defaultMaxBacklog)
	if network == "unix" {
		removeIfStale(address)
	}
	listener, err := net.Listen(network, address)
	if err != nil {
		return nil, err
	}
	s := &Socket{config: config, listener: listener, joined: make(chan struct{}), peers: map[*Peer]struct{}{}}
	s.running.Go(s.accept)
	return s, nil
}

// removeIfStale removes the socket file that a killed process left behind.
func removeIfStale(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSocket == 0 {
		return
	}
	if conn, err := net.Dial("unix", path); err == nil {
		conn.Close()
		return
	}
	os.Remove(path)
}

// Addr returns the address that the socket listens on.
func (s *Socket) Addr() net.Addr { return s.listener.Addr() }

// Joined returns a channel that is closed once a peer has connected, who gets all that is published from then on.
func (s *Socket) Joined() <-chan struct{} { return s.joined }

func (s *Socket) accept() {
	for {
		conn, err := s.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil { // out of file descriptors, say, until a handshake times out
			time.Sleep(50 * time.Millisecond)
			continue
		}
		peer := newPeer(conn, &s.config)
		if !s.add(peer) {
			conn.Close()
			return
		}
		s.running.Go(func() {
			defer s.remove(peer)
			peer.serve()
		})
	}
}

func (s *Socket) add(peer *Peer) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.closed {
		s.peers[peer] = struct{}{}
		s.firstPeer.Do(func() { close(s.joined) })
	}
	return !s.closed
}

func (s *Socket) remove(peer *Peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.peers, peer)
}

// Publish sends a message to every peer, without waiting for any. Subscribers
// filter by topic themselves, so a message is not lost to a subscription on its way.
func (s *Socket) Publish(frames [][]byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for peer := range s.peers {
		peer.Send(frames)
	}
}

// Close delivers what is queued to every peer that still reads, and ends all goroutines.
func (s *Socket) Close() {
	s.listener.Close()
	s.mu.Lock()
	s.closed = true
	for peer := range s.peers {
		peer.finish()
	}
	s.mu.Unlock()
	s.running.Wait()
}
