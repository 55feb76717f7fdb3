"""Turns a query into DuckDB's own syntax tree, and back."""

import json
from collections.abc import Iterator
from typing import Any

from duckdb import DuckDBPyConnection, tokenize

from .limits import QueryError

Node = dict[str, Any]


def parse_select(connection: DuckDBPyConnection, sql: str) -> Node:
    """Returns the tree of a query, without running it. Anything but one SELECT is refused."""
    ((serialised,),) = connection.execute("select json_serialize_sql(?)", [sql]).fetchall()
    parsed = json.loads(serialised)
    if parsed["error"] and parsed["error_type"] == "parser":
        raise QueryError(f"cannot be understood: {parsed['error_message']}. Correct it.")
    if parsed["error"] or len(parsed["statements"]) != 1:
        advice = " A PIVOT must list its values, with IN (...)." if "pivot" in sql.lower() else ""
        raise QueryError(f"must be one SELECT, and nothing else.{advice}")
    return parsed["statements"][0]["node"]


def without_semicolons(sql: str) -> str:
    """Returns one statement without the semicolon that may end it, so that it can stand inside another."""
    encoded = bytearray(sql.encode())
    for start, _ in tokenize(sql):
        if encoded[start : start + 1] == b";":
            encoded[start : start + 1] = b" "
    return encoded.decode() + "\n"


def parse_expression(connection: DuckDBPyConnection, sql: str) -> Node:
    (expression,) = parse_select(connection, f"select {sql}")["select_list"]
    return expression


def sql_of(connection: DuckDBPyConnection, query: Node) -> str:
    serialised = json.dumps({"error": False, "statements": [{"node": query, "named_param_map": []}]})
    ((sql,),) = connection.execute("select json_deserialize_sql(?)", [serialised]).fetchall()
    return sql


def nodes_in(tree: object) -> Iterator[Node]:
    """Yields every node of a tree, at any depth."""
    if isinstance(tree, dict):
        yield tree
        tree = list(tree.values())
    if isinstance(tree, list):
        for branch in tree:
            yield from nodes_in(branch)


def common_tables(query: Node) -> dict[str, Node]:
    """Returns what a query's WITH clause defines, by its name in lower case."""
    return {entry["key"].lower(): entry["value"] for entry in query.get("cte_map", {}).get("map", [])}


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
