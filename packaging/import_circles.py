"""An import contract that no module comes back to itself through its imports.

The linter's own `acyclic_siblings` compares a package's children with one another, so it misses
a circle between one of them and the package's `__init__.py`.
"""

from graphlib import CycleError, TopologicalSorter

from grimp import ImportGraph
from importlinter import Contract, ContractCheck, output


class AcyclicModules(Contract):
    def check(self, graph: ImportGraph, verbose: bool, **_options: object) -> ContractCheck:
        importers = {
            module: sorted(graph.find_modules_that_directly_import(module))
            for module in sorted(graph.modules)
        }
        try:
            TopologicalSorter(importers).prepare()
        except CycleError as error:
            return ContractCheck(kept=False, metadata={"circle": error.args[1]})
        return ContractCheck(kept=True)

    def render_broken_contract(self, check: ContractCheck) -> None:
        output.print_error(" -> ".join(check.metadata["circle"]))
