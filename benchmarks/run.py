"""Time us and the peers on families, and print Markdown tables. See docs/benchmarks.md."""

import argparse
import os
import sys
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import catalogue
import processes


def seconds(figures):
    return "–" if figures is None else f"{figures['seconds']:.3f}"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    print()
    row(*cells)
    row("---", *["---:"] * (len(cells) - 1))


def local(families, options):
    """Compare standard bases with both peers; return whether all our answers were right."""
    cutoff, timed, results = options.cutoff, partial(processes.median_of, options.repeats), {}
    header(
        "Family",
        "`standard_basis`",
        "`local_cohomology`",
        "`cgsdr`",
        "`cgs`",
        "MiB",
        "Segments",
        "Staircases",
    )
    for name, family in families.items():
        basis = timed(partial(processes.ours, family, "standard_basis", cutoff))
        classes = timed(partial(processes.ours, family, "local_cohomology", cutoff))
        cgsdr = timed(partial(processes.cgsdr, family, cutoff)) if options.peers else None
        cgs = (
            timed(partial(processes.teramoto, family, cutoff, options.cgs)) if options.cgs else None
        )
        results[name] = basis, classes, cgsdr, cgs
        memory = max((run["megabytes"] for run in (basis, classes) if run), default=0)
        counts = (basis["segments"], basis["staircases"]) if basis else ("–", "–")
        row(name, *map(seconds, results[name]), f"{memory:.0f}", *counts)
    summarise(results, options)
    return not any(run["wrong"] for runs in results.values() for run in runs[:2] if run)


def summarise(results, options):
    def time(run):
        return run["seconds"] if run else options.cutoff

    right = sum(all(run and not run["wrong"] for run in runs[:2]) for runs in results.values())
    print(f"\n- Answered by both functions, and right at all witnesses: {right} of {len(results)}")
    if options.peers:
        against = geometric_mean(time(runs[2]) / time(runs[0]) for runs in results.values())
        print(
            f"- Against `cgsdr`, cut-offs counted as {options.cutoff:g} s: "
            f"{against:.1f} times as fast"
        )
    ratios = {
        n: min(map(time, runs[2:])) / time(runs[0]) for n, runs in results.items() if any(runs[2:])
    }
    if ratios:
        worst = min(ratios, key=ratios.get)
        print(
            f"- Against the faster peer, on the {len(ratios)} that a peer answers: "
            f"{geometric_mean(ratios.values()):.1f} times as fast; "
            f"least {ratios[worst]:.2f}, on {worst}"
        )
        if alone := [time(runs[0]) for name, runs in results.items() if name not in ratios]:
            print(f"- On the {len(alone)} that no peer answers: at most {max(alone):.2f} s")
    if counts := {
        n: (runs[0]["segments"], runs[0]["staircases"]) for n, runs in results.items() if runs[0]
    }:
        segments, staircases = map(sum, zip(*counts.values(), strict=True))
        worst = max(counts, key=lambda name: counts[name][0] / counts[name][1])
        print(
            f"- Segments per staircase: {segments}/{staircases} = {segments / staircases:.2f}; "
            f"most {counts[worst][0]}/{counts[worst][1]}, on {worst}"
        )


def growth(families, options):
    header("`local_cohomology`", "Seconds", "MiB allocated by the call", "MiB of the process")
    for name in ("growth-1k", "growth-10k"):
        run = partial(processes.ours, families[name], "local_cohomology", options.cutoff)
        timed = processes.median_of(options.repeats, run)
        row(
            name, seconds(timed), f"{run(trace=True)['allocated']:.1f}", f"{timed['megabytes']:.0f}"
        )


def groebner(families, options):
    timed, ratios, totals = partial(processes.median_of, options.repeats), [], [0, 0]
    header("System", "Order", "Ours", "`cgsdr`", "Our segments", "Its segments")
    for name, family in families.items():
        for order, singular in (("degrevlex", "dp"), ("lex", "lp")):
            function = "comprehensive_groebner_system"
            runs = [
                timed(
                    partial(
                        processes.ours, family, function, options.cutoff, options={"order": order}
                    )
                ),
                timed(partial(processes.cgsdr, family, options.cutoff, singular)),
            ]
            row(
                name, order, *map(seconds, runs), *(run["segments"] if run else "–" for run in runs)
            )
            ours, theirs = (run["seconds"] if run else options.cutoff for run in runs)
            ratios.append(theirs / ours)
            if all(runs):
                totals = [total + run["segments"] for total, run in zip(totals, runs, strict=True)]
    print(f"\n- {geometric_mean(ratios):.1f} times as fast in the geometric mean")
    print(f"- Segments where both answer: {totals[0]} against {totals[1]}")


def workers(families, options):
    header("Family", "Alone", "Two workers", "Speed-up")
    for name, family in families.items():
        runs = [processes.ours(family, "standard_basis", options.cutoff, workers=n) for n in (0, 2)]
        ratio = f"{runs[0]['seconds'] / runs[1]['seconds']:.2f}" if all(runs) else "–"
        row(name, *map(seconds, runs), ratio)
        if any(run["wrong"] for run in runs if run):
            sys.exit("an answer is wrong at a witness")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    suites = ["families", "more-families", "growth", "groebner", "workers"]
    parser.add_argument("--suite", choices=suites, action="append", help="default: all")
    parser.add_argument("--only", nargs="+", default=[""], help="parts of family names")
    parser.add_argument(
        "--cgs", type=lambda text: Path(text).resolve(), help="your copy of cgs.lib"
    )
    parser.add_argument("--no-cgsdr", dest="peers", action="store_false")
    parser.add_argument("--cutoff", type=float, default=60, help="seconds")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if options.cgs and not options.cgs.is_file():
        parser.error(f"there is no file {options.cgs}")
    os.environ["PYTHONPATH"] = os.pathsep.join([str(catalogue.HERE.parent), *sys.path])
    right = True
    for suite in options.suite or suites:
        print(f"\n## {suite}")
        if suite == "growth":
            growth(catalogue.load(), options)
            continue
        families = {
            n: f for n, f in catalogue.load(suite).items() if any(p in n for p in options.only)
        }
        if suite in ("groebner", "workers"):
            (groebner if suite == "groebner" else workers)(families, options)
        elif families:
            right &= local(families, options)
    sys.exit(0 if right else "an answer is wrong at a witness")


if __name__ == "__main__":
    main()
