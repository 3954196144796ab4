package jupyter_test

import (
	"context"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-zeromq/zmq4"

	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/jupyter/jupytertest"
)

func start(t *testing.T) (jupyter.Connection, *jupytertest.Client) {
	t.Helper()
	t.Parallel()
	kernel, _ := jupytertest.Start(t, jupytertest.Loopback(), jupytertest.Script{})
	return kernel.Connection(), jupytertest.Connect(t, kernel.Connection())
}

func wantIn(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%s\nlacks %s", got, part)
		}
	}
}

func TestExecutePublishesInOrder(t *testing.T) {
	_, client := start(t)
	id := client.Shell.Send("execute_request", jupytertest.Cell("print hi\npng"))
	for _, want := range []string{
		`status {"execution_state":"busy"}`,
		`execute_input {"code":"print hi\npng","execution_count":1}`,
		`stream {"name":"stdout","text":"hi\n"}`,
		`display_data {"data":{"text/plain":"a \"picture\"","image/png":"UE5H"},"metadata":{"image/png":{"width":300}},"transient":{}}`,
		`status {"execution_state":"idle"}`,
	} {
		if m := client.IOPub.Receive(); m.Type+" "+m.Content != want || m.Parent != id {
			t.Errorf("got %s %s, want %s", m.Type, m.Content, want)
		}
	}
	wantIn(t, client.Shell.Receive().Content, `{"status":"ok","execution_count":1,"payload":[],"user_expressions":{}}`)
}

func TestUpdatesStayInTheirCell(t *testing.T) {
	_, client := start(t)
	var ids []string
	for range 2 {
		_, outputs := client.Execute("progress")
		for i, kind := range []string{"display_data", "update_display_data"} {
			_, id, found := strings.Cut(outputs[i].Content, "display_id")
			if !found || outputs[i].Type != kind {
				t.Fatalf("output %d is %s %s", i, outputs[i].Type, outputs[i].Content)
			}
			ids = append(ids, id)
		}
	}
	if ids[0] != ids[1] || ids[2] != ids[3] || ids[0] == ids[2] {
		t.Errorf("display ids %q", ids)
	}
}

func TestSilentCellShowsAndCountsNothing(t *testing.T) {
	_, client := start(t)
	if outputs := client.Outputs(client.Shell.Send("execute_request", `{"code":"print a\nfail b","silent":true}`)); len(outputs) > 0 {
		t.Errorf("outputs %v", outputs)
	}
	wantIn(t, client.Shell.Receive().Content, `"status":"error"`, `"execution_count":0`)
}

func TestEachUserExpressionGetsAnEntry(t *testing.T) {
	_, client := start(t)
	reply := client.Shell.Ask("execute_request", `{"code":"print a","user_expressions":{"x":"1+1","y":"states"}}`)
	wantIn(t, reply, `{"status":"ok"`, `"x":{"status":"error","ename":"NotSupported"`, `"y":{"status":"error"`, `"traceback":["script has no`)
	reply, _ = client.Execute("print b")
	wantIn(t, reply, `"user_expressions":{}`)
}

func TestRequests(t *testing.T) {
	_, client := start(t)
	for _, code := range []string{"print a", "print b", "print a", "html c"} {
		client.Execute(code)
	}
	for _, c := range []struct{ kind, content, want string }{
		{"kernel_info", `{}`, `"protocol_version":"5.3","implementation":"script"`},
		{"complete", `{"code":"□𝔸 éa b","cursor_pos":5}`, `"matches":["ÉA"],"cursor_start":3,"cursor_end":5`},
		{"complete", `{"code":"é ","cursor_pos":99}`, `"matches":[],"cursor_start":2,"cursor_end":2`},
		{"complete", `{"code":"abc","cursor_pos":-1}`, `"matches":[],"cursor_start":0`},
		{"inspect", `{"code":"𝔸bc","cursor_pos":2}`, `"found":true,"data":{"text/plain":"𝔸b"}`},
		{"inspect", `{"code":"","cursor_pos":0}`, `"found":false,"data":{},"metadata":{}`},
		{"inspect", `{"code":"panic"}`, `"status":"error","ename":"InternalError","evalue":"out of help"`},
		{"is_complete", `{"code":"a,"}`, `{"status":"incomplete","indent":""}`},
		{"is_complete", `{"code":"a"}`, `{"status":"complete"}`},
		{"comm_info", `{}`, `{"status":"ok","comms":{}}`},
		{"history", `{"hist_access_type":"tail","n":2}`, `[[1,3,"print a"],[1,4,"html c"]]`},
		{"history", `{"hist_access_type":"tail","n":1,"output":true}`, `[[1,4,["html c",null]]]`},
		{"history", `{"hist_access_type":"range","session":0,"start":2,"stop":3}`, `[[1,2,"print b"]]`},
		{"history", `{"hist_access_type":"range","session":-1,"start":1}`, `"history":[]`},
		{"history", `{"hist_access_type":"search","pattern":"p*t ?","unique":true}`, `[[1,2,"print b"],[1,3,"print a"]]`},
		{"history", `{"hist_access_type":"search","pattern":"*a"}`, `[[1,1,"print a"],[1,3,"print a"]]`},
	} {
		wantIn(t, client.Shell.Ask(c.kind+"_request", c.content), c.want)
	}
	wantIn(t, client.Await(client.Shell.Send("comm_open", `{"comm_id":"c1","target_name":"x"}`), "comm_close").Content, `"comm_id":"c1"`)
}

func TestFailuresAreErrorsInTheCell(t *testing.T) {
	_, client := start(t)
	for code, want := range map[string]string{
		"fail badly": `"ename":"Failure","evalue":"badly"`,
		"nonsense":   `"traceback":["Error: unknown command"]`,
		"panic":      `"ename":"InternalError","evalue":"out of cheese"`,
	} {
		reply, outputs := client.Execute(code)
		if len(outputs) != 1 || outputs[0].Type != "error" {
			t.Fatalf("%s shows %v", code, outputs)
		}
		wantIn(t, outputs[0].Content, want)
		wantIn(t, reply, `"status":"error"`, want)
	}
	reply, _ := client.Execute("print alive")
	wantIn(t, reply, `"status":"ok"`, `"execution_count":4`)
}

// Control and heartbeat answer while a cell runs, and its interrupt stops the cells behind it.
func TestBusyKernel(t *testing.T) {
	c, client := start(t)
	wantIn(t, client.Control.Ask("interrupt_request", `{}`), `"ok"`) // harmless when idle
	running := client.Shell.Send("execute_request", jupytertest.Cell("wait"))
	skipped := client.Shell.Send("execute_request", jupytertest.Cell("print never"))
	client.Shell.Send("is_complete_request", `{"code":""}`)
	client.Await(running, "execute_input")

	heartbeat, ping := jupytertest.Dial(t, c, c.HeartbeatPort, zmq4.Req), [][]byte{{}, []byte("ping")}
	heartbeat.SendFrames(ping)
	if echo := heartbeat.ReceiveFrames(); !slices.EqualFunc(echo, ping, slices.Equal) {
		t.Errorf("the heartbeat says %q", echo)
	}
	wantIn(t, client.Control.Ask("kernel_info_request", `{}`), `"ok"`)
	wantIn(t, client.Await(running, "status").Content, "busy")

	wantIn(t, client.Control.Ask("interrupt_request", `{}`), `"ok"`)
	wantIn(t, client.Shell.Receive().Content, `"ename":"Interrupted"`, `"execution_count":1`)
	wantIn(t, client.Shell.Receive().Content, `"ename":"Skipped"`, `"execution_count":1`)
	wantIn(t, client.Shell.Receive().Content, `"complete"`)
	if outputs := client.Outputs(skipped); len(outputs) > 0 {
		t.Errorf("the skipped cell shows %v", outputs)
	}
	reply, _ := client.Execute("print again")
	wantIn(t, reply, `"status":"ok"`, `"execution_count":2`)
}

func TestGoesOnAfterAnErrorWhenAsked(t *testing.T) {
	_, client := start(t)
	client.Shell.Send("execute_request", `{"code":"fail x","stop_on_error":false}`)
	client.Shell.Send("execute_request", jupytertest.Cell("print next"))
	wantIn(t, client.Shell.Receive().Content, `"status":"error"`)
	wantIn(t, client.Shell.Receive().Content, `"status":"ok"`)
}

// lingering is a session that says when it has run a cell, and then waits for an interrupt.
type lingering struct {
	jupytertest.Script
	ran chan error
}

func (l lingering) Execute(ctx context.Context, code string, out jupyter.Output) error {
	l.ran <- l.Script.Execute(ctx, code, out)
	return l.Script.Execute(ctx, "wait", out)
}

func TestShutdownLosesNoOutput(t *testing.T) {
	t.Parallel()
	session := lingering{ran: make(chan error)}
	kernel, ended := jupytertest.Start(t, jupytertest.Loopback(), session)
	client := jupytertest.Connect(t, kernel.Connection())
	id := client.Shell.Send("execute_request", jupytertest.Cell("flood 8192")) // more than a socket's buffers hold
	if err := <-session.ran; err != nil {
		t.Fatal(err)
	}
	wantIn(t, client.Control.Ask("shutdown_request", `{"restart":true}`), `{"status":"ok","restart":true}`)
	for streams := 0; streams < 8192/16; {
		if topic := client.IOPub.ReceiveFrames()[0]; string(topic) == "stream" {
			streams++
		}
	}
	if outputs := client.Outputs(id); len(outputs) != 1 || outputs[0].Type != "error" {
		t.Errorf("after the flood came %v, and not the interrupt", outputs)
	}
	wantIn(t, client.Shell.Receive().Content, "Interrupted")
	client.Close()
	<-ended
}

func TestIPCOverAStaleSocket(t *testing.T) {
	t.Parallel()
	dir, err := os.MkdirTemp("", "ipc") // t.TempDir can be too long for a socket's path
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	c := jupytertest.Loopback()
	c.Transport, c.IP = "ipc", filepath.Join(dir, "k")
	c.ShellPort, c.ControlPort, c.IOPubPort, c.StdinPort, c.HeartbeatPort = 1, 2, 3, 4, 5
	stale, err := net.ListenUnix("unix", &net.UnixAddr{Name: c.IP + "-1"})
	if err != nil {
		t.Fatal(err)
	}
	stale.SetUnlinkOnClose(false)
	stale.Close()

	jupytertest.Start(t, c, jupytertest.Script{})
	if _, err := jupyter.Listen(c, jupytertest.Script{}, nil); err == nil {
		t.Error("a second kernel took the sockets of a live one")
	}
	reply, _ := jupytertest.Connect(t, c).Execute("print hi")
	wantIn(t, reply, `"status":"ok"`)
}

func TestBadConnections(t *testing.T) {
	const ports = `"shell_port":1,"control_port":2,"iopub_port":3,"stdin_port":4,"hb_port":5`
	for content, want := range map[string]string{
		`{`:                                 "not a usable connection file",
		`{"key":"k"}`:                       "needs shell_port",
		`{"transport":"udp",` + ports + `}`: `"udp", not tcp or ipc`,
		`{"ip":"",` + ports + `}`:           "the ip is empty",
		`{` + ports + `}`:                   "runs only signed messages",
		`{"key":"k","signature_scheme":"hmac-md5",` + ports + `}`: `"hmac-md5", not hmac-sha256`,
	} {
		path := filepath.Join(t.TempDir(), "kernel.json")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		c, err := jupyter.ReadConnection(path)
		if err == nil {
			_, err = jupyter.Listen(c, jupytertest.Script{}, nil)
		}
		if err == nil {
			t.Fatalf("%s was accepted", content)
		}
		wantIn(t, err.Error(), want)
	}
}
