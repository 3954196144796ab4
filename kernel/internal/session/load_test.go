package session

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
)

func TestUseAndReload(t *testing.T) {
	n := newNotebook(t, lamp, "load example:mutex as m")
	n.run("use lamp\ncheck G F on", "lamp: 2 places, 2 transitions, 4 arcs", "TRUE")
	n.run("load example:conveyor(3) as m", "3 places with a capacity")
	if got := strings.Join(n.netNames(), " "); got != "lamp m" {
		t.Errorf("the nets are %s", got)
	}
	n.run("load example:kanban(1)\nuse lamp\nuse kanban", "kanban(1)")
	n.fail("load example:kanban(2)\nuse kanban", "kanban", "did you mean")
}

func TestSaveANet(t *testing.T) {
	n := newNotebook(t, "load example:readers(2)")
	want := n.run("states").text()
	for _, file := range []string{"a/b.pnml", "b.NET", "b.lola"} {
		n.run("use readers(2)\nsave "+file, "Saved the net as "+file)
		n.run("load "+file+"\nstates", strings.Join(strings.Fields(want)[5:12], " "))
	}
	before := n.read("b.lola")
	n.run("net inhibited\ntr t p?-1 -> p", "1 inhibitor arc")
	n.fail("save b.lola", "b.lola", "inhibitor")
	if n.read("b.lola") != before {
		t.Error("a failed save changed the file")
	}
}

func TestLoadPicksANetAndWarns(t *testing.T) {
	n := newNotebook(t)
	n.write("two.pnml", `<pnml><net id="a"><place id="p"/></net><net id="b"><place id="q"/><place id="r"/></net></pnml>`)
	n.fail("load two.pnml", "two.pnml", "net=")
	n.run("load two.pnml net=b as second", "second: 2 places")
}

func colouredNet(colours int) string {
	sort := `<type><structure><usersort declaration="c"/></structure></type>`
	x := `<hlinscription><structure><variable refvariable="x"/></structure></hlinscription>`
	return fmt.Sprintf(`<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/symmetricnet">
<declaration><structure><declarations><namedsort id="c" name="c"><finiteintrange start="1" end="%d"/></namedsort>
<variabledecl id="x" name="x"><usersort declaration="c"/></variabledecl></declarations></structure></declaration>
<place id="p">%s<hlinitialMarking><structure><all><usersort declaration="c"/></all></structure></hlinitialMarking></place>
<place id="q">%[2]s</place><transition id="t"/>
<arc id="a" source="p" target="t">%s</arc><arc id="b" source="t" target="q">%[3]s</arc></net></pnml>`, colours, sort, x)
}

func TestColouredNets(t *testing.T) {
	n := newNotebook(t)
	n.write("small.pnml", colouredNet(3))
	n.run("load small.pnml", "a coloured net with 2 places, 1 transition", "unfolded 6 places, 3 transitions")
	n.run("assert F (q = 3)\nrefute G !q[2]", "t[x=2]")
	n.run("save flat.net\nload flat.net", "flat: 6 places")

	n.write("large.pnml", colouredNet(200_000))
	n.run("set memory 4MB\nload large.pnml", "a coloured net with 2 places", "unfolded no (", "memory")
	n.run("check G (p + q >= 1)", "G (p + q >= 1)")
}

func TestADownloadShowsProgress(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Length", "2048")
		_, _ = w.Write([]byte("\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x00")) // the header of a gzip file
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	}))
	defer server.Close()
	n := newNotebook(t)
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, n.config.Dir)
	}
	t.Setenv("ENPAC_MCC", server.URL)
	const want = "Downloading mcc:1999/Tiny-COL-2 10 B of 2 KB"
	n.interrupt("load mcc:1999/Tiny-COL-2", func(progress string) bool { return strings.Contains(progress, want) })
	if n.current() != nil {
		t.Error("an interrupted load made a net current")
	}
}

func TestFirstSlips(t *testing.T) {
	n := newNotebook(t)
	n.fail("load philosophers(3)", "philosophers(3)", "did you mean example:philosophers(3)?")
	n.fail("results none.csv", "none.csv", "Error: "+filepath.Join(n.config.Dir, "none.csv")+": ")
	n.write("nets/orders.pnml", "")
	n.fail("load nets/order.pnml", "nets/order.pnml", "did you mean nets/orders.pnml?")
	n.fail("load nothing.pnml", "nothing.pnml", "relative to the notebook")
}
