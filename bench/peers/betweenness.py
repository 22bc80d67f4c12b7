"""Exact node betweenness with igraph."""

import argparse

from peer import read_edges, report  # first, since it sets the thread count

import igraph

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("network")
graph = igraph.Graph(edges=read_edges(parser.parse_args().network))


def measure():
    scores = graph.betweenness(directed=False)
    return {"total": sum(scores), "highest": max(scores), "topNode": scores.index(max(scores))}


report(measure)
