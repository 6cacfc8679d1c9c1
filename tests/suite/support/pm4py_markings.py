"""Prints, for each PNML file that is named, a JSON list of the markings that pm4py reaches in it."""
import json
import sys

from pm4py.objects.petri_net.importer.variants import pnml
from pm4py.objects.petri_net.inhibitor_reset import semantics


def reachable(path):
    net, start, _ = pnml.import_net(path)
    seen, unexplored = {}, [start]
    while unexplored:
        marking = unexplored.pop()
        counts = {place.name: count for place, count in marking.items() if count != 0}
        key = frozenset(counts.items())
        if key in seen:
            continue
        seen[key] = counts
        if len(seen) > 1000:
            sys.exit(f"{path} has far more markings than it should")
        for transition in semantics.enabled_transitions(net, marking):
            unexplored.append(semantics.execute(transition, net, marking))
    return list(seen.values())


print(json.dumps([reachable(path) for path in sys.argv[1:]]))
