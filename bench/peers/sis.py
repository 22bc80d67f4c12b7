"""Monte Carlo SIS with graph-tool's synchronous SISState, from a fully infected start."""

import argparse

from peer import read_edges, report  # first, since it sets the thread count

import graph_tool
import numpy
from graph_tool.dynamics import SISState

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("network")
parser.add_argument("--beta", type=float, required=True)
parser.add_argument("--mu", type=float, required=True)
parser.add_argument("--steps", type=int, default=20000, help="steps of relaxation, and again of sampling")
parser.add_argument("--seed", type=int, default=1)
options = parser.parse_args()

graph_tool.seed_rng(options.seed)
graph = graph_tool.Graph(directed=False)
graph.add_edge_list(numpy.array(read_edges(options.network)))


def simulate():
    infected = graph.new_vertex_property("int32_t", val=1)
    state = SISState(graph, beta=options.beta, gamma=options.mu, r=1e-3 * options.mu, s=infected)
    state.iterate_sync(niter=options.steps)
    counts = numpy.empty(options.steps)
    for step in range(options.steps):
        state.iterate_sync()
        counts[step] = numpy.count_nonzero(state.get_state().a)
    batches = [batch.mean() / graph.num_vertices() for batch in numpy.array_split(counts, 25)]
    error = numpy.std(batches, ddof=1) / len(batches) ** 0.5
    return {"objective": numpy.mean(batches), "standardError": error, "steps": 2 * options.steps}


report(simulate)
