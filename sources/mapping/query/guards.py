"""Refuses a query that asks for anything but its own tables.

The connection is locked as well, so that no file or address can be reached. These checks add what the lock allows, such
as reading settings, and say what is wrong in the user's terms.
"""

from ....workspace.names import hint
from .limits import QueryError
from .syntax import Node, common_tables, nodes_in

_TABLE_FUNCTIONS_THAT_ONLY_COMPUTE = frozenset(("range", "generate_series", "unnest", "json_each", "json_tree"))
_FUNCTIONS_THAT_LOOK_OUTSIDE = frozenset(("getenv", "getvariable", "version", "json_serialize_plan", "write_log"))
_PREFIXES_OF_SYSTEM_FUNCTIONS = ("current_", "duckdb_", "pg_", "pragma_")
_PREFIXES_OF_SYSTEM_VIEWS = ("duckdb_", "pg_", "pragma_", "sqlite_", "information_schema.")
_CLOCK_KEYWORDS = frozenset(("current_date", "current_time", "current_timestamp", "localtime", "localtimestamp"))
_CLOCK_FUNCTIONS = frozenset(("now", "today", "ago", "get_current_time", "get_current_timestamp"))
_CHANCE_FUNCTIONS = frozenset(("random", "uuid", "uuidv4", "uuidv7", "gen_random_uuid"))
_CHANGING_FUNCTIONS = _CLOCK_KEYWORDS | _CLOCK_FUNCTIONS | _CHANCE_FUNCTIONS | {"transaction_timestamp"}


def refuse_outside_reach(query: Node, table_names: list[str]) -> None:
    """Raises a QueryError at the first table, function or keyword that is not the query's to use."""
    known_names = {name.lower() for name in table_names}
    for node in nodes_in(query):
        # A WITH table with the name of a system view would admit that view wherever the WITH does not reach.
        known_names.update(name for name in common_tables(node) if not name.startswith(_PREFIXES_OF_SYSTEM_VIEWS))

    only_its_tables = f"It can read only the files under tables: {', '.join(table_names)}."
    for node in nodes_in(query):
        outsider = _outsider(node, known_names)
        if outsider:
            raise QueryError(f"asks for '{outsider}'. {only_its_tables}{hint(outsider, table_names)}")
        changing_value = _changing_value(node)
        if changing_value:
            raise QueryError(
                f"uses {changing_value}, which changes from run to run. The same files must give the same rows, "
                "so remove it."
            )


def _outsider(node: Node, known_names: set[str]) -> str | None:
    """Returns the name of what a node asks for, if that is neither one of the known tables nor a pure function."""
    kind = node.get("type")
    if kind == "SHOW_REF":
        return "a description of the database"
    if kind == "BASE_TABLE":
        name = ".".join(filter(None, (node["catalog_name"], node["schema_name"], node["table_name"])))
        return None if name.lower() in known_names else name
    if kind == "TABLE_FUNCTION":
        name = node["function"]["function_name"].lower()
        return None if name in _TABLE_FUNCTIONS_THAT_ONLY_COMPUTE else name
    if kind == "FUNCTION":
        name = node["function_name"].lower()
        looks_outside = name in _FUNCTIONS_THAT_LOOK_OUTSIDE or name.startswith(_PREFIXES_OF_SYSTEM_FUNCTIONS)
        return name if looks_outside else None
    return None


def _changing_value(node: Node) -> str | None:
    """Returns the name of a value that depends on the clock or on chance. DuckDB parses current_date as a column."""
    if node.get("type") == "FUNCTION" and node["function_name"].lower() in _CHANGING_FUNCTIONS:
        return f"{node['function_name']}()"
    if node.get("type") == "COLUMN_REF" and ".".join(node["column_names"]).lower() in _CLOCK_KEYWORDS:
        return node["column_names"][0]
    if node.get("sample"):
        return "a sample"
    return None
