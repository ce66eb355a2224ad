"""Graph routines. NetworkX is slow to import, so each imports it when first called."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)
Edge = tuple[int, int]


def is_tree(nodes: int, edges: Iterable[Edge]) -> bool:
    """Whether the edges join the nodes, numbered from 0, with no cycle."""
    import networkx as nx

    graph: nx.MultiGraph = nx.empty_graph(nodes, nx.MultiGraph)
    graph.add_edges_from(edges)
    return len(graph) == nodes and nx.is_tree(graph)


def spanning_tree(edges: Iterable[Edge]) -> list[Edge]:
    """The spanning forest that takes each edge, as it is written, before any later one."""
    import networkx as nx

    graph: nx.Graph = nx.Graph()
    for rank, edge in enumerate(edges):
        if not graph.has_edge(*edge):
            graph.add_edge(*edge, weight=rank, written=edge)
    return [data["written"] for _, _, data in nx.minimum_spanning_edges(graph, "kruskal")]


def components(groups: Iterable[Iterable[Node]]) -> list[frozenset[Node]]:
    """The connected parts, where each group joins all of its nodes. Their order is not fixed."""
    import networkx as nx

    graph: nx.Graph = nx.Graph()
    for group in groups:
        nx.add_path(graph, group)
    return list(map(frozenset, nx.connected_components(graph)))


def cycles(edges: Sequence[tuple[Node, Node]]) -> list[list[tuple[Node, int]]]:
    """The rings that edges make where two meet at every node.

    Each is a list of a node and the index of the edge that leaves it. A ring starts with its
    earliest edge, as that is written.
    """
    import networkx as nx

    graph: nx.MultiGraph = nx.MultiGraph()
    for index, (one, other) in enumerate(edges):
        graph.add_edge(one, other, index)
    rings = []
    for one, _ in edges:
        if one in graph:
            ring = [(node, edge) for node, _, edge in nx.edge_dfs(graph, one)]
            graph.remove_nodes_from(node for node, _ in ring)
            rings.append(ring)
    return rings
