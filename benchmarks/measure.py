"""Time one of our functions on one family, in this process, and print the figures as JSON."""

import gc
import json
import resource
import sys
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor

import sage_parlocoh

import catalogue

#: Loads what Sage loads on first use. It has no ring in common with the families.
WARM_UP = {"variables": ["u", "v"], "parameters": ["q"], "generators": ["(q^2-2)*u+v^2", "q*u*v"]}
#: A long call moves to a child process. The sum counts the pages they share twice.
PROCESSES = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)


def answer(function, generators, **options):
    """Return the system, with every basis built."""
    system = getattr(sage_parlocoh, function)(generators, **options)
    for segment in system:
        if not hasattr(segment, "is_isolated") or segment.is_isolated():
            segment.basis()
    return system


def main(job):
    family, function, options = job["family"], job["function"], job.get("options", {})
    generators = catalogue.generators(family)
    answer(function, catalogue.generators(WARM_UP))
    if job.get("workers"):
        options["executor"] = ProcessPoolExecutor(job["workers"])
    gc.collect()
    if job.get("trace"):
        tracemalloc.start()
    print("started", flush=True)
    start = time.perf_counter()
    system = answer(function, generators, **options)
    figures = {
        "seconds": time.perf_counter() - start,
        "megabytes": sum(resource.getrusage(who).ru_maxrss for who in PROCESSES) / 1024,
        "allocated": tracemalloc.get_traced_memory()[1] / 2**20,
        "segments": len(system),
    }
    print("finished", flush=True)
    if function != "comprehensive_groebner_system":
        figures["staircases"] = len({str(catalogue.leads(segment)) for segment in system})
        figures["wrong"] = len(catalogue.wrong_witnesses(family, system))
    print(json.dumps(figures))


if __name__ == "__main__":
    main(json.load(sys.stdin))
