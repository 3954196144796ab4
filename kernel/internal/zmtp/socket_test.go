package zmtp

import (
	"bytes"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// echo listens with small limits, and reports why each peer is dropped.
func echo(t *testing.T, config Config) (*Socket, <-chan error) {
	t.Helper()
	t.Parallel()
	dropped := make(chan error, 1)
	config.Type, config.MaxMessage, config.Receive = zmq4.Router, 1<<16, (*Peer).Send
	config.Dropped = func(err error) { dropped <- err }
	socket, err := Listen("tcp", "127.0.0.1:0", config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(socket.Close)
	return socket, dropped
}

func dial(t *testing.T, socket *Socket) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", socket.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(time.Minute))
	return conn
}

func open(t *testing.T, socket *Socket) *zmq4.Conn {
	t.Helper()
	wire, err := zmq4.Open(dial(t, socket), null.Security(), zmq4.Dealer, nil, false, nil)
	if err != nil {
		t.Fatal(err)
	}
	return wire
}

func wantDropped(t *testing.T, dropped <-chan error, want string) {
	t.Helper()
	select {
	case err := <-dropped:
		if !strings.Contains(err.Error(), want) {
			t.Errorf("dropped because %v, want %q", err, want)
		}
	case <-time.After(time.Minute):
		t.Fatal("the peer was not dropped")
	}
}

func TestAPeerThatHasJoinedGetsWhatIsPublished(t *testing.T) {
	socket, _ := echo(t, Config{})
	select {
	case <-socket.Joined():
		t.Fatal("somebody has joined before any connection")
	default:
	}
	conn := dial(t, socket)
	<-socket.Joined()
	socket.Publish([][]byte{[]byte("early")})
	wire, err := zmq4.Open(conn, null.Security(), zmq4.Dealer, nil, false, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := wire.RecvMsg(); err != nil || string(got.Bytes()) != "early" {
		t.Errorf("got %q, %v", got.Bytes(), err)
	}
}

func TestSilentPeerIsDropped(t *testing.T) {
	socket, dropped := echo(t, Config{handshake: 10 * time.Millisecond})
	conn := dial(t, socket)
	wantDropped(t, dropped, "did not finish the handshake")
	if _, err := io.ReadAll(conn); err != nil {
		t.Error(err)
	}
}

func TestEmptyFramesCountTowardsTheLimit(t *testing.T) {
	socket, dropped := echo(t, Config{})
	_ = open(t, socket).SendMsg(zmq4.NewMsgFrom(make([][]byte, 3000)...)) // may find itself dropped already
	wantDropped(t, dropped, "more than 65536 bytes")
}

func TestStalledPeerIsDropped(t *testing.T) {
	socket, dropped := echo(t, Config{maxBacklog: 1 << 20})
	open(t, socket)
	message := [][]byte{make([]byte, 1<<20)}
	for range 200 {
		socket.Publish(message)
	}
	wantDropped(t, dropped, "stopped reading")
}

func TestCloseGivesUpOnAStalledPeer(t *testing.T) {
	socket, _ := echo(t, Config{grace: 50 * time.Millisecond})
	open(t, socket)
	message := [][]byte{make([]byte, 1<<20)}
	for range 32 {
		socket.Publish(message)
	}
	socket.Close()
	if len(socket.peers) > 0 {
		t.Error("the peer is still served")
	}
}

func TestPongsFallBetweenMessages(t *testing.T) {
	socket, _ := echo(t, Config{})
	wire := open(t, socket)
	const rounds = 100
	message := zmq4.NewMsgFrom([]byte("short"), bytes.Repeat([]byte("long"), 5000))
	for range rounds {
		if wire.SendMsg(message) != nil || wire.SendCmd(zmq4.CmdPing, []byte{0, 0}) != nil {
			t.Fatal("cannot send")
		}
		pongs := 0
		for range 2 {
			got, err := wire.RecvMsg()
			if got.Type == zmq4.CmdMsg {
				pongs++
			} else if !bytes.Equal(got.Bytes(), message.Bytes()) {
				t.Fatalf("the echo is broken (%v)", err)
			}
		}
		if pongs != 1 {
			t.Fatalf("%d PONGs for one PING", pongs)
		}
	}
}
