// State machines and marked graphs, which a search of the net's own graph decides.
// One that is not live has an empty siphon or a falling sum, so only the good cases are here.

package theorem

import "enpac/engine/internal/structural/class"

// reversibleStateMachine: the tokens move apart from each other, and each can go anywhere in its part.
func reversibleStateMachine(n *class.Net) Finding {
	if !n.StateMachine() || n.StrongParts() != n.Parts() {
		return Finding{}
	}
	return Finding{By: StateMachine, Holds: true, Reason: "the net is a state machine, and each of its parts is strongly connected"}
}

// liveStateMachine: a part without a token would be an empty siphon.
func liveStateMachine(n *class.Net) Finding {
	if !reversibleStateMachine(n).Holds || len(emptySiphon(n)) > 0 {
		return Finding{}
	}
	return Finding{By: StateMachine, Holds: true, Reason: "the net is a state machine, and each of its parts is strongly connected and has a token"}
}

// liveMarkedGraph: a circuit without a token would be an empty siphon. A live marked graph is also reversible,
// bounded or not (Commoner, Holt, Even and Pnueli, "Marked directed graphs", 1971).
func liveMarkedGraph(n *class.Net) Finding {
	if !n.MarkedGraph() || len(emptySiphon(n)) > 0 {
		return Finding{}
	}
	return Finding{By: MarkedGraph, Holds: true, Reason: "the net is a marked graph, and each of its circuits has a token"}
}
