package worker

import (
	"bufio"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// process is a running child.
type process struct {
	command  *exec.Cmd
	requests *gob.Encoder
	// replies is closed when the child has ended.
	replies        chan reply
	stderr         headBuffer
	oomKillsBefore int64
	// net is the one that the child holds.
	net plan.Net
}

func start() (*process, error) {
	p := &process{command: exec.Command(plan.ThisProgram().Path), replies: make(chan reply), oomKillsBefore: oomKills()}
	p.command.Args = []string{"enpac-worker"}
	p.command.Env = append(os.Environ(), RoleVariable+"="+Role)
	p.command.SysProcAttr = ownGroup()
	p.command.Stderr = &p.stderr
	stdin, err := p.command.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := p.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := p.command.Start(); err != nil {
		return nil, err
	}
	p.requests = gob.NewEncoder(stdin)
	go p.readReplies(stdout)
	return p, nil
}

func (p *process) readReplies(stdout io.Reader) {
	defer close(p.replies)
	lines := bufio.NewReader(stdout)
	for {
		line, err := lines.ReadString('\n')
		if err != nil {
			return
		}
		var r reply
		if text, marked := strings.CutPrefix(line, replyMark); marked && json.Unmarshal([]byte(text), &r) == nil {
			p.replies <- r
		}
	}
}

// send writes in the background, because a hung child would block a long request.
// A write error is ignored: the child has died, which closes p.replies.
func (p *process) send(r request) {
	if sameNet(&p.net, &r.Net) {
		r.Net.Snapshot = nil
	}
	p.net = r.Net
	go func() { _ = p.requests.Encode(r) }()
}

// stop kills the child if it still runs, and waits for it.
func (p *process) stop() {
	_ = p.command.Process.Kill()
	for open := true; open; {
		_, open = <-p.replies
	}
	_ = p.command.Wait()
}

// exitCause says why a child ended by itself. Call stop first.
func (p *process) exitCause() (record.Outcome, string) {
	output, state := string(p.stderr), p.command.ProcessState.String()
	for _, sign := range []string{"out of memory", "cannot allocate memory"} {
		if strings.Contains(output, sign) {
			return record.OutOfMemory, "the system refused the worker more memory"
		}
	}
	if state == "signal: killed" && oomKills() > p.oomKillsBefore {
		return record.OutOfMemory, "the system killed the worker for lack of memory"
	}
	if first, _, _ := strings.Cut(strings.TrimSpace(output), "\n"); first != "" {
		state += ": " + first
	}
	return record.Crashed, fmt.Sprintf("the worker died (%s)", state)
}

// headBuffer keeps the beginning of what is written to it, where a crash states its cause.
type headBuffer []byte

func (b *headBuffer) Write(data []byte) (int, error) {
	const most = 1 << 10
	*b = append(*b, data[:min(len(data), most-len(*b))]...)
	return len(data), nil
}
