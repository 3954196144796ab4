package jupyter

import (
	"context"
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-zeromq/zmq4"

	"enpac/kernel/internal/zmtp"
)

const (
	// maxCell limits a message on the shell channel, and maxNotice one on the others.
	maxCell   = 64 << 20
	maxNotice = 64 << 10
	// maxWaiting requests wait for the shell; beyond that, their senders wait.
	maxWaiting = 4096
	// cellGrace is how long a shutdown waits for the cell that it has interrupted.
	cellGrace = 2 * time.Second
	// maxComplaints keeps a flood of bad messages from filling the log.
	maxComplaints = 100
	// subscriberGrace is how long a new kernel waits for somebody to listen to its output.
	subscriberGrace = 2 * time.Second
)

// Kernel serves a Session on Jupyter's five channels.
type Kernel struct {
	session    Session
	language   Language
	connection Connection
	codec      *codec
	sockets    []*zmtp.Socket
	iopub      *zmtp.Socket
	log        io.Writer
	complaints atomic.Int64

	waiting chan *request
	// alive ends when the kernel begins to shut down.
	alive context.Context
	stop  context.CancelFunc

	// mu orders changes of running with the status messages that tell of them.
	mu        sync.Mutex
	running   *request
	interrupt context.CancelFunc

	// Only the shell's goroutine uses these.
	count   int
	history history
	skipped []*request // were waiting when a cell failed
}

// Listen opens the channels of a connection; a tcp port of 0 is any free one.
// Why a message or a client was refused is written to log. Serve must follow.
func Listen(c Connection, session Session, log io.Writer) (*Kernel, error) {
	codec, err := newCodec(c)
	if err != nil {
		return nil, err
	}
	k := &Kernel{session: session, language: session.Language(), connection: c, codec: codec, log: log,
		waiting: make(chan *request, maxWaiting)}
	k.alive, k.stop = context.WithCancel(context.Background())
	for _, channel := range []struct {
		name   string
		port   *int
		config zmtp.Config
	}{
		// IOPub is first, since the others publish on it from their first message.
		{"iopub", &k.connection.IOPubPort, zmtp.Config{Type: zmq4.Pub, MaxMessage: maxNotice}},
		{"shell", &k.connection.ShellPort, zmtp.Config{Type: zmq4.Router, MaxMessage: maxCell, Receive: k.signed(k.enqueue)}},
		{"control", &k.connection.ControlPort, zmtp.Config{Type: zmq4.Router, MaxMessage: maxNotice, Receive: k.signed(k.control)}},
		{"stdin", &k.connection.StdinPort, zmtp.Config{Type: zmq4.Router, MaxMessage: maxNotice}},
		{"heartbeat", &k.connection.HeartbeatPort, zmtp.Config{Type: zmq4.Router, MaxMessage: maxNotice, Receive: (*zmtp.Peer).Send}},
	} {
		channel.config.Dropped = func(err error) { k.complain("dropped a client of the "+channel.name+" channel", err) }
		network, address := c.Address(*channel.port)
		socket, err := zmtp.Listen(network, address, channel.config)
		if err != nil {
			k.close()
			return nil, fmt.Errorf("cannot open the %s channel: %w", channel.name, err)
		}
		if bound, ok := socket.Addr().(*net.TCPAddr); ok {
			*channel.port = bound.Port
		}
		if k.iopub == nil {
			k.iopub = socket
		}
		k.sockets = append(k.sockets, socket)
	}
	return k, nil
}

// Connection returns where the kernel listens.
func (k *Kernel) Connection() Connection { return k.connection }

// Serve answers requests until a client asks for a shutdown or ctx ends.
// It delivers all output before it returns.
func (k *Kernel) Serve(ctx context.Context) {
	defer context.AfterFunc(ctx, k.stop)()
	shellDone := make(chan struct{})
	go func() {
		defer close(shellDone)
		k.awaitSubscriber()
		k.serveShell()
	}()
	<-k.alive.Done()
	select {
	case <-shellDone:
	case <-time.After(cellGrace):
	}
	k.close()
}

// awaitSubscriber holds back the first request until IOPub has a peer. A client that starts the kernel retries each
// channel on its own, so its first cell can arrive before it listens. It would then wait for ever for the cell to end.
func (k *Kernel) awaitSubscriber() {
	select {
	case <-k.iopub.Joined():
	case <-time.After(subscriberGrace):
	case <-k.alive.Done():
	}
}

func (k *Kernel) close() {
	k.stop()
	var closing sync.WaitGroup
	for _, socket := range k.sockets {
		closing.Go(socket.Close)
	}
	closing.Wait()
}

// Interrupt cancels the running cell, if there is one.
func (k *Kernel) Interrupt() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.running != nil {
		k.interrupt()
	}
}

// signed passes on to handle only the messages that bear the key, and each only once.
func (k *Kernel) signed(handle func(*request)) func(*zmtp.Peer, [][]byte) {
	return func(from *zmtp.Peer, frames [][]byte) {
		r, err := k.codec.decode(from, frames)
		if err != nil {
			k.complain("ignored a message", err)
			return
		}
		handle(r)
	}
}

func (k *Kernel) complain(what string, why error) {
	if k.complaints.Add(1) <= maxComplaints {
		fmt.Fprintf(k.log, "%s kernel: %s: %v\n", k.language.Name, what, why)
	}
}

func (k *Kernel) publish(parent *request, kind string, content any) {
	k.iopub.Publish(k.codec.encode([][]byte{[]byte(kind)}, parent, kind, content))
}

func (k *Kernel) publishStatus(parent *request, state string) {
	k.publish(parent, "status", struct {
		State string `json:"execution_state"`
	}{state})
}
