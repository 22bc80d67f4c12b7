"""What the peer scripts share: one thread, an edge list of whole-number ids, and one JSON object as output."""

import gzip
import json
import os
import time

# Must be set before a library that uses OpenMP is imported.
os.environ["OMP_NUM_THREADS"] = "1"


def read_edges(path):
    opener = gzip.open if path.endswith(".gz") else open
    with opener(path, "rt") as lines:
        return [tuple(map(int, line.split()[:2])) for line in lines if line.strip() and line[0] not in "#%"]


def report(work):
    """Prints what `work` returns, with the time that it took, which leaves out start-up and loading."""
    wall, cpu = time.perf_counter(), time.process_time()
    result = work()
    print(json.dumps({**result, "seconds": time.perf_counter() - wall, "cpuSeconds": time.process_time() - cpu}))
