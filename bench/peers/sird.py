"""Monte Carlo SIRD with graph-tool's synchronous SIRState. Each case counts as its fatality ratio."""

import argparse
import csv

from peer import read_edges, report  # first, since it sets the thread count

import graph_tool
import numpy
from graph_tool.dynamics import SIRState

INFECTED, RECOVERED = 1, 2

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("network")
parser.add_argument("--nodes", required=True, help="a CSV file with the columns id and ifr")
parser.add_argument("--beta", type=float, required=True)
parser.add_argument("--mu", type=float, required=True)
parser.add_argument("--runs", type=int, default=20000)
parser.add_argument("--seed", type=int, default=1)
options = parser.parse_args()

with open(options.nodes, newline="") as table:
    rows = sorted(csv.DictReader(table), key=lambda row: int(row["id"]))
ifr = numpy.array([float(row["ifr"]) for row in rows])
graph_tool.seed_rng(options.seed)
random = numpy.random.default_rng(options.seed)
graph = graph_tool.Graph(directed=False)
graph.add_vertex(len(ifr))
graph.add_edge_list(numpy.array(read_edges(options.network)))


def outbreak():
    start = graph.new_vertex_property("int32_t", vals=random.random(len(ifr)) < 1e-3)
    state = SIRState(graph, beta=options.beta, gamma=options.mu, r=0, s=start)
    while (state.get_state().a == INFECTED).any():
        state.iterate_sync()
    return ifr[state.get_state().a == RECOVERED].sum() / len(ifr)


def simulate():
    deaths = numpy.array([outbreak() for _ in range(options.runs)])
    error = deaths.std(ddof=1) / options.runs**0.5
    return {"objective": deaths.mean(), "standardError": error, "runs": options.runs}


report(simulate)
